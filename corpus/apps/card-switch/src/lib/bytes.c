#include <ctype.h>
#include "iso.h"

static int nibble(int c)
{
    return isdigit(c) ? c - '0' : (c | 0x20) - 'a' + 10;
}

int hex_to_bytes(const char *hex, unsigned char *bytes, int room)
{
    int count = 0;

    for (; count < room && isxdigit((unsigned char) hex[0]) && isxdigit((unsigned char) hex[1]); hex += 2)
        bytes[count++] = nibble(hex[0]) << 4 | nibble(hex[1]);
    return count;
}

void bytes_to_hex(const unsigned char *bytes, int length, char *hex)
{
    static const char digits[] = "0123456789ABCDEF";

    while (length--) {
        *hex++ = digits[*bytes >> 4];
        *hex++ = digits[*bytes++ & 0x0f];
    }
    *hex = '\0';
}

/* Looks for a tag in chip data, inside templates too. Returns the value's length, or -1. */
int tlv_find(const unsigned char *data, int length, unsigned tag, const unsigned char **value)
{
    const unsigned char *end = data + length;

    while (end - data >= 2) {
        int is_template = *data & 0x20, size, inner;
        unsigned found = *data++;

        if ((found & 0x1f) == 0x1f)
            found = found << 8 | *data++;
        if (data == end || (size = *data++) > end - data)
            break;
        if (found == tag) {
            *value = data;
            return size;
        }
        if (is_template && (inner = tlv_find(data, size, tag, value)) >= 0)
            return inner;
        data += size;
    }
    return -1;
}

int luhn_holds(const char *digits)
{
    int sums[2] = { 0, 0 }, place = 0;

    for (; *digits; digits++, place ^= 1) {
        int digit = *digits - '0';

        sums[place] += digit;
        sums[!place] += digit * 2 - (digit > 4 ? 9 : 0);
    }
    return sums[!place] % 10 == 0;
}
