#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include "report.h"

jmp_buf on_failure;
char failure[160];

void fail(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(failure, sizeof failure, format, arguments);
    va_end(arguments);
    longjmp(on_failure, 1);
}

/* A report's memory comes from blocks that are freed together, as a failure may strike anywhere. */
static struct block {
    struct block *previous;
    size_t        used;
    double        room[512];
} *current;

void *arena_take(size_t size)
{
    void *taken;

    size = (size + 7) & ~(size_t) 7;
    if (!current || current->used + size > sizeof current->room) {
        struct block *fresh = calloc(1, sizeof *fresh);

        fresh->previous = current;
        current = fresh;
    }
    taken = (char *) current->room + current->used;
    current->used += size;
    return taken;
}

void arena_release(void)
{
    while (current) {
        struct block *previous = current->previous;

        free(current);
        current = previous;
    }
}

Value null_value(void)
{
    static const Value nothing;

    return nothing;
}

Value number_value(double number)
{
    Value value = { V_NUMBER, { number } };

    return value;
}

Value text_value(const char *text)
{
    Value value = { V_TEXT };

    snprintf(value.as.text, TEXT_SIZE, "%s", text);
    return value;
}

const char *text_of(const Value *value, char *room)
{
    if (value->kind != V_NUMBER)
        return value->kind == V_TEXT ? value->as.text : "";
    sprintf(room, "%.12g", value->as.number);
    return room;
}

/* NULL comes first, then numbers, then text. */
int compare_values(const Value *a, const Value *b)
{
    if (a->kind != b->kind)
        return (int) a->kind - (int) b->kind;
    if (a->kind == V_NUMBER)
        return (a->as.number > b->as.number) - (a->as.number < b->as.number);
    return a->kind == V_TEXT ? strcmp(a->as.text, b->as.text) : 0;
}

void tally_add(Tally *tally, const Value *value)
{
    double number = value->kind == V_NUMBER ? value->as.number : 0;

    if (value->kind == V_NULL)
        return;
    if (tally->count++ == 0)
        tally->least = tally->most = number;
    tally->sum += number;
    if (number < tally->least)
        tally->least = number;
    if (number > tally->most)
        tally->most = number;
}

Value tally_result(const Tally *tally, Total total)
{
    if (total == T_COUNT)
        return number_value(tally->count);
    if (tally->count == 0)
        return null_value();
    switch (total) {
    case T_SUM: return number_value(tally->sum);
    case T_AVG: return number_value(tally->sum / tally->count);
    case T_MIN: return number_value(tally->least);
    case T_MAX: return number_value(tally->most);
    default:    return null_value();
    }
}
