#ifndef SWITCH_H
#define SWITCH_H

#include "iso.h"

/* Response codes. */
#define RC_APPROVED       0
#define RC_REFER          1
#define RC_NOT_SIGNED_ON  3
#define RC_DECLINED       5
#define RC_UNKNOWN_KIND  12
#define RC_BAD_AMOUNT    13
#define RC_BAD_CARD      14
#define RC_NO_ORIGINAL   25
#define RC_FORMAT        30
#define RC_STOLEN        43
#define RC_NO_FUNDS      51
#define RC_EXPIRED       54
#define RC_WRONG_PIN     55
#define RC_OVER_LIMIT    61
#define RC_BAD_MAC       63
#define RC_PIN_LOCKED    75
#define RC_OUT_OF_BALANCE 95
#define RC_SYSTEM        96

enum db_operation { DB_SELECT = 1, DB_LOCK, DB_SELECT_BY_REFERENCE, DB_INSERT, DB_UPDATE };

#define DB_OK        0
#define DB_NOT_FOUND 1
#define DB_ERROR     (-1)

typedef struct {
    char id[8 + 1];
    char phrase[24 + 1];
    int  merchant;
    int  category;
    int  batch;
    int  signed_on;
} terminal_def;

typedef struct {
    char      number[19 + 1];
    char      expiry[4 + 1];
    char      pin[12 + 1];
    char      state;
    int       wrong_pins;
    int       counter;
    long long available;
    long long daily_limit;
} card_def;

typedef struct {
    long      ref_no;
    char      terminal[8 + 1];
    int       batch;
    int       trace;
    char      kind;             /* P purchase, R refund */
    char      card[19 + 1];
    char      made[10 + 1];     /* YYMMDDhhmm */
    long long amount;
    long long refunded;
    int       response;
    int       reversed;
} journal_def;

typedef struct {
    const iso_message *request;
    iso_message       *reply;
    terminal_def       terminal;
    cipher_key         key;
    card_def           card;
    journal_def        entry;
} context;

typedef int service(context *);

int terminalOpr(int operation, terminal_def *terminal);
int cardOpr(int operation, card_def *card);
int journalOpr(int operation, journal_def *entry);
int db_status(const char *table, int operation);

int risk_load(void);
int risk_assess(const context *c);

service sign_on, sign_off, purchase, refund, reversal, inquiry, settle;

int  switch_start(void);
int  switch_handle(const unsigned char *in, int length, unsigned char *out);
void switch_stop(void);

#endif
