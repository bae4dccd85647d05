#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "iso.h"

/* N: decimal digits, two to a byte. A: text. B: bytes, kept as hex. A counted field has its length in a byte before it. */
static const struct format { char kind; unsigned char length, counted; } formats[ISO_MAX_FIELD + 1] = {
    [F_CARD] = { 'N', 19, 1 },   [F_PROCESS] = { 'N', 2 },     [F_AMOUNT] = { 'N', 12 },   [F_TRACE] = { 'N', 6 },
    [F_TIME] = { 'N', 10 },      [F_EXPIRY] = { 'N', 4 },      [F_REFERENCE] = { 'N', 9 }, [F_APPROVAL] = { 'A', 6 },
    [F_RESPONSE] = { 'A', 2 },   [F_TERMINAL] = { 'A', 8 },    [F_CURRENCY] = { 'N', 3 },  [F_PIN] = { 'B', 16 },
    [F_BALANCE] = { 'A', 20, 1 }, [F_TAGS] = { 'B', 120, 1 },  [F_ORIGINAL] = { 'N', 6 },  [F_TOTALS] = { 'A', 40, 1 },
    [F_MAC] = { 'B', 8 },
};

void iso_init(iso_message *message, int type)
{
    memset(message, 0, sizeof *message);
    message->type = type;
}

/* A fixed field is padded: digits with zeros before, text with blanks after. */
int iso_set(iso_message *message, int field, const char *format, ...)
{
    const struct format *f = &formats[field];
    char text[128], *at = message->store + message->used;
    va_list arguments;
    int length, width;

    va_start(arguments, format);
    length = vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (length > f->length || message->used + f->length >= (int) sizeof message->store)
        return -1;
    width = f->counted ? length : f->length;
    memset(at, f->kind == 'A' ? ' ' : '0', width);
    memcpy(f->kind == 'A' ? at : at + width - length, text, length);
    at[width] = '\0';
    message->offset[field] = message->used;
    message->used += width + 1;
    message->bitmap |= ISO_BIT(field);
    return 0;
}

const char *iso_get(const iso_message *message, int field)
{
    return ISO_HAS(message, field) ? &message->store[message->offset[field]] : "";
}

long long iso_number(const iso_message *message, int field)
{
    return atoll(iso_get(message, field));
}

int iso_pack(const iso_message *message, unsigned char *wire)
{
    unsigned char *p = wire;
    char padded[130];
    int field, shift;

    *p++ = message->type >> 8;
    *p++ = message->type;
    for (shift = 56; shift >= 0; shift -= 8)
        *p++ = (unsigned char) (message->bitmap >> shift);
    for (field = 2; field <= ISO_MAX_FIELD; field++) {
        const char *text = iso_get(message, field);
        int length = (int) strlen(text);

        if (!ISO_HAS(message, field))
            continue;
        if (formats[field].counted)
            *p++ = length;
        if (formats[field].kind == 'A') {
            p = (unsigned char *) memcpy(p, text, length) + length;
        } else {
            sprintf(padded, "%s%s", text, length & 1 ? "F" : "");
            p += hex_to_bytes(padded, p, (length + 1) / 2);
        }
    }
    return p - wire;
}

/* Returns 0, or the number of the field at which the message stops making sense. */
int iso_unpack(iso_message *message, const unsigned char *wire, int length)
{
    const unsigned char *end = wire + length;
    char text[260];
    uint64_t bitmap = 0;
    int field, i;

    iso_init(message, 0);
    if (length < 10)
        return 1;
    message->type = wire[0] << 8 | wire[1];
    for (wire += 2, i = 0; i < 8; i++)
        bitmap = bitmap << 8 | *wire++;
    for (field = 1; bitmap != 0; field++, bitmap <<= 1) {
        struct format f = formats[field];
        int size;

        if ((int64_t) bitmap >= 0)
            continue;
        if (!f.kind || wire == end)
            return field;
        if (f.counted)
            f.length = *wire++;
        size = f.kind == 'A' ? f.length : (f.length + 1) >> 1;
        if (size > end - wire)
            return field;
        if (f.kind == 'A')
            memcpy(text, wire, size);
        else
            bytes_to_hex(wire, size, text);
        text[f.length] = '\0';
        if ((f.kind == 'N' && text[strspn(text, "0123456789")]) || iso_set(message, field, "%s", text) < 0)
            return field;
        wire += size;
    }
    return wire == end ? 0 : ISO_MAX_FIELD + 1;
}

/* For logs: a card's middle digits and a PIN are left out. */
void iso_describe(const iso_message *message, char *out)
{
    int field;

    out += sprintf(out, "%04X", message->type);
    for (field = 2; field <= ISO_MAX_FIELD; field++) {
        const char *text = iso_get(message, field);
        size_t length = strlen(text);

        if (field == F_CARD && length > 10)
            out += sprintf(out, " 2=%.6s..%s", text, text + length - 4);
        else if (ISO_HAS(message, field))
            out += sprintf(out, " %d=%s", field, field == F_PIN ? "*" : text);
    }
}
