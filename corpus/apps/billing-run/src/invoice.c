#include <string.h>
#include "billing.h"

#define WIDTH 60

static void vRule(FILE *out, int mark)
{
    char rule[WIDTH + 1];

    memset(rule, mark, WIDTH);
    rule[WIDTH] = '\0';
    fprintf(out, "%s\n", rule);
}

static void vAmount(FILE *out, const char *text, long pence)
{
    int used = fprintf(out, "%s ", text);

    while (used++ < WIDTH - 12)
        putc(used % 2 ? ' ' : '.', out);
    fprintf(out, "%12s\n", szMoney(pence));
}

static void vAddress(FILE *out, const BILL *bill)
{
    char copy[sizeof bill->address], *part;

    fprintf(out, "    %s\n", bill->name);
    strcpy(copy, bill->address);
    for (part = strtok(copy, ","); part; part = strtok(NULL, ","))
        fprintf(out, "    %s\n", part + strspn(part, " "));
}

static void vItemise(FILE *out, const CALL *call)
{
    char day[11], shown[NUMBER_LEN + 1];

    fprintf(out, "\n%-16s %-16s %8s %8s\n", "When", "Number", "Length", "Pence");
    for (; call != NULL; call = call->next) {
        size_t length = strlen(strcpy(shown, call->dialled));

        if (length > 6)
            memcpy(shown + length - 3, "xxx", 3);
        fprintf(out, "%s %02d:%02d %-16s %5d:%02d %8.1f%s\n", szDayText(call->day, day),
                call->start / 3600, call->start / 60 % 60, shown, call->seconds / 60, call->seconds % 60,
                (call->price - call->waived) / 10.0, call->free_seconds ? " incl." : "");
    }
}

BOOL bPrintInvoice(const BILL *bill, const CYCLE *cycle)
{
    char name[40], from[11], to[11];
    long payable = bill->brought_forward - bill->paid + bill->net + bill->tax;
    const LINE *line;
    FILE *out;

    sprintf(name, "invoice_%d_%05d.txt", cycle->id, bill->id);
    if ((out = fopen(name, "w")) == NULL)
        return bFail("invoice", name, 0, "FILE");
    vRule(out, '=');
    fprintf(out, "Invoice %ld-%c, %s to %s\n\n", bill->number, iCheckDigit(bill->number),
            szDayText(cycle->first_day, from), szDayText(cycle->last_day, to));
    vAddress(out, bill);
    vRule(out, '-');
    vAmount(out, "Brought forward", bill->brought_forward);
    if (bill->paid)
        vAmount(out, "Payments, thank you", -bill->paid);
    for (line = bill->lines; line < &bill->lines[bill->line_count]; line++)
        vAmount(out, line->text, line->pence);
    if (!bill->tax_exempt)
        vAmount(out, "Tax", bill->tax);
    vRule(out, '-');
    if (payable > 0) {
        sprintf(name, "Please pay by %s", szDayText(cycle->due_day, to));
        vAmount(out, name, payable);
    } else
        vAmount(out, "Nothing to pay", payable);
    if (bill->itemised && bill->calls)
        vItemise(out, bill->calls);
    return fclose(out) == 0;
}
