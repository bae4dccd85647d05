/* Expressions, by precedence climbing: ?:, then comparisons, & (joins text), + -, * /. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include "report.h"

static const struct { const char *spelling; int op, rank; } operators[] = {
    { "<=", OP_LE, 1 }, { ">=", OP_GE, 1 }, { "<>", OP_NE, 1 },
    { "<", '<', 1 }, { ">", '>', 1 }, { "=", '=', 1 },
    { "&", '&', 2 },
    { "+", '+', 3 }, { "-", '-', 3 },
    { "*", '*', 4 }, { "/", '/', 4 },
    { NULL }
};

static Expr *node(int op, Expr *first, Expr *second)
{
    Expr *expr = arena_take(sizeof(Expr));

    expr->op = op;
    expr->operand[0] = first;
    expr->operand[1] = second;
    return expr;
}

static int accept(const char **at, const char *spelling)
{
    size_t length = strlen(spelling);

    *at += strspn(*at, " \t");
    if (strncmp(*at, spelling, length) != 0)
        return 0;
    *at += length;
    return 1;
}

static void expect(const char **at, const char *spelling)
{
    if (!accept(at, spelling))
        fail("expected %s at \"%.12s\"", spelling, *at);
}

static Expr *parse_name(const char **at)
{
    Expr *expr = node(OP_FIELD, NULL, NULL);
    int length = 0, count = 0;

    while ((isalnum((unsigned char) **at) || **at == '_') && length < NAME_SIZE - 1)
        expr->name[length++] = tolower((unsigned char) *(*at)++);
    if (length == 0)
        fail("expected a value at \"%.12s\"", *at);
    if (accept(at, "(")) {
        expr->op = OP_CALL;
        do
            expr->operand[count++] = parse_expression(at);
        while (count < 3 && accept(at, ","));
        expect(at, ")");
    }
    return expr;
}

static Expr *parse_primary(const char **at)
{
    Expr *expr;
    char *end;

    if (accept(at, "-"))
        return node(OP_NEGATE, parse_primary(at), NULL);
    if (accept(at, "(")) {
        expr = parse_expression(at);
        expect(at, ")");
        return expr;
    }
    if (accept(at, "'")) {
        int length = (int) strcspn(*at, "'");

        expr = node(OP_CONSTANT, NULL, NULL);
        expr->constant.kind = V_TEXT;
        snprintf(expr->constant.as.text, TEXT_SIZE, "%.*s", length, *at);
        *at += length;
        expect(at, "'");
        return expr;
    }
    if (!isdigit((unsigned char) **at))
        return parse_name(at);
    expr = node(OP_CONSTANT, NULL, NULL);
    expr->constant = number_value(strtod(*at, &end));
    *at = end;
    return expr;
}

static Expr *parse_binary(const char **at, int least_rank)
{
    Expr *left = parse_primary(at);
    int i;

again:
    for (i = 0; operators[i].spelling; i++) {
        if (operators[i].rank >= least_rank && accept(at, operators[i].spelling)) {
            left = node(operators[i].op, left, parse_binary(at, operators[i].rank + 1));
            goto again;
        }
    }
    return left;
}

Expr *parse_expression(const char **at)
{
    Expr *expr = parse_binary(at, 1);

    if (accept(at, "?")) {
        expr = node('?', expr, parse_expression(at));
        expect(at, ":");
        expr->operand[2] = parse_expression(at);
    }
    return expr;
}
