#ifndef BILLING_H
#define BILLING_H

#include <stdio.h>

#ifndef TRUE
#define TRUE  1
#define FALSE 0
#endif

typedef int BOOL;
typedef long DAYNO;     /* days since 1 March of the year 0 */
typedef long MILLS;     /* tenths of a penny */

#define MAX_ZONES    16
#define MAX_LINES    40
#define NUMBER_LEN   20

enum band { BAND_PEAK, BAND_EVENING, BAND_WEEKEND, BAND_COUNT };
enum concept { CON_FEE = 10, CON_CALLS = 20, CON_FREE = 30, CON_DISCOUNT = 40, CON_ONE_OFF = 50, CON_INTEREST = 60 };

typedef struct {
    int   code;
    char  name[21];
    BOOL  in_allowance;
    MILLS setup;
    MILLS per_minute[BAND_COUNT];
    int   first_step;
    int   next_step;
} ZONE;

typedef struct {
    int   id;
    DAYNO first_day;
    DAYNO last_day;
    DAYNO due_day;
    char  state;
} CYCLE;

typedef struct call {
    long         id;
    char         dialled[NUMBER_LEN + 1];
    DAYNO        day;
    int          start;
    int          seconds;
    int          free_seconds;
    const ZONE  *zone;
    MILLS        price;
    MILLS        waived;
    struct call *next;
} CALL;

typedef struct {
    enum concept concept;
    char         text[41];
    long         pence;
    BOOL         taxable;
} LINE;

typedef struct {
    int   id;
    char  name[31];
    char  address[61];
    char  category;
    BOOL  tax_exempt;
    BOOL  itemised;
    int   allowance;
    CALL *calls;
    LINE  lines[MAX_LINES];
    int   line_count;
    long  number;
    long  net;
    long  tax;
    long  brought_forward;
    long  paid;
} BILL;

typedef struct {
    BOOL  rehearsal;
    int   level;
    int   only_digit;
    int   commit_every;
    FILE *log;
    struct {
        int  billed, skipped, failed, calls, suspended;
        long net, tax;
    } totals;
} STATUS;

extern STATUS stStatus;

/* trace.c */
#define LOG_ERROR  1
#define LOG_STEP   3
#define LOG_DETAIL 5
void vTrace(const char *module, int level, const char *format, ...);
BOOL bFail(const char *module, const char *what, long code, const char *state);
#define CHECK(what) \
    if (sqlca.sqlcode < 0) return bFail(szModule, what, sqlca.sqlcode, sqlca.sqlstate)

/* calendar.c */
DAYNO lDayNumber(const char *iso);
char *szDayText(DAYNO day, char *out);
enum band eBandAt(DAYNO day, int second, int *left);
void vAddHoliday(DAYNO day);
DAYNO lWorkingDay(DAYNO day);

/* money.c */
long lToPence(MILLS mills);
long lShare(long pence, long part, long whole);
char *szMoney(long pence);
int iCheckDigit(long number);

/* tariffs.pgc */
BOOL bLoadTariffs(void);
const ZONE *pstZoneOf(const char *dialled);
void vFreeTariffs(void);

/* rating.pgc */
BOOL bRateCalls(BILL *bill, const CYCLE *cycle);
void vFreeCalls(BILL *bill);

/* charges.pgc */
BOOL bAddLine(BILL *bill, enum concept concept, long pence, const char *format, ...);
BOOL bAddFees(BILL *bill, const CYCLE *cycle);
BOOL bAddOneOffs(BILL *bill);
BOOL bAddDiscounts(BILL *bill);

/* ledger.pgc */
BOOL bApplyPayments(BILL *bill, const CYCLE *cycle);
BOOL bPostInvoice(BILL *bill, const CYCLE *cycle);

/* invoice.c */
BOOL bPrintInvoice(const BILL *bill, const CYCLE *cycle);

#endif
