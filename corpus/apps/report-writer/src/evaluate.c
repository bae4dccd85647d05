#include <ctype.h>
#include <math.h>
#include <string.h>
#include "report.h"

static double number_of(const Value *value)
{
    if (value->kind == V_TEXT)
        fail("\"%s\" is not a number", value->as.text);
    return value->kind == V_NUMBER ? value->as.number : 0;
}

static Value do_nvl(Value *v)
{
    return v[v[0].kind == V_NULL];
}

static Value do_round(Value *v)
{
    double scale = pow(10, number_of(v + 1));

    return v->kind == V_NULL ? *v : number_value(round(number_of(v) * scale) / scale);
}

static Value do_upper(Value *v)
{
    char *p;

    for (p = v->as.text; v->kind == V_TEXT && *p; p++)
        *p = toupper((unsigned char) *p);
    return *v;
}

static Value do_part(Value *v)
{
    char room[TEXT_SIZE];
    Value whole = text_value(text_of(v, room));
    size_t from = (size_t) number_of(v + 1) - 1, length = (size_t) number_of(v + 2);

    if (from >= strlen(whole.as.text))
        return null_value();
    if (from + length < TEXT_SIZE)
        whole.as.text[from + length] = '\0';
    return text_value(whole.as.text + from);
}

static Value do_name(Value *v)
{
    char list[TEXT_SIZE], code[TEXT_SIZE];
    const char *name = look_up(text_of(v, list), text_of(v + 1, code));

    return name ? text_value(name) : null_value();
}

static Value call(const Expr *expr, const Row *row)
{
    static const struct { const char *name; int arity; Value (*run)(Value *); } functions[] = {
        { "nvl", 2, do_nvl }, { "round", 2, do_round }, { "upper", 1, do_upper },
        { "part", 3, do_part }, { "name", 2, do_name },
    };
    Value arguments[3];
    int count;
    size_t i;

    for (count = 0; count < 3 && expr->operand[count]; count++)
        arguments[count] = evaluate(expr->operand[count], row);
    for (i = 0; i < sizeof functions / sizeof *functions; i++)
        if (strcmp(functions[i].name, expr->name) == 0 && functions[i].arity == count)
            return functions[i].run(arguments);
    fail("no function %s takes %d values", expr->name, count);
    return null_value();
}

static Value combine(int op, Value a, Value b)
{
    char left[TEXT_SIZE], right[TEXT_SIZE], both[2 * TEXT_SIZE];

    if (op == '&')
        return text_value(strcat(strcpy(both, text_of(&a, left)), text_of(&b, right)));
    if (a.kind == V_NULL || b.kind == V_NULL)
        return null_value();
    switch (op) {
    case '+':   return number_value(number_of(&a) + number_of(&b));
    case '-':   return number_value(number_of(&a) - number_of(&b));
    case '*':   return number_value(number_of(&a) * number_of(&b));
    case '/':   return number_of(&b) == 0 ? null_value() : number_value(number_of(&a) / number_of(&b));
    case '<':   return number_value(compare_values(&a, &b) < 0);
    case '>':   return number_value(compare_values(&a, &b) > 0);
    case OP_LE: return number_value(compare_values(&a, &b) <= 0);
    case OP_GE: return number_value(compare_values(&a, &b) >= 0);
    case OP_NE: return number_value(compare_values(&a, &b) != 0);
    default:    return number_value(!compare_values(&a, &b));
    }
}

Value evaluate(const Expr *expr, const Row *row)
{
    Value first;
    int i;

    switch (expr->op) {
    case OP_CONSTANT:
        return expr->constant;
    case OP_CALL:
        return call(expr, row);
    case OP_FIELD:
        for (i = 0; i < row->count; i++)
            if (strcmp(row->names[i], expr->name) == 0)
                return row->values[i];
        fail("the query has no column %s", expr->name);
    }
    first = evaluate(expr->operand[0], row);
    if (expr->op == '?')
        return evaluate(expr->operand[number_of(&first) ? 1 : 2], row);
    if (expr->op == OP_NEGATE)
        return combine('-', number_value(0), first);
    return combine(expr->op, first, evaluate(expr->operand[1], row));
}
