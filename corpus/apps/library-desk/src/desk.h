#ifndef DESK_H
#define DESK_H

#define LINE_SIZE 128

typedef enum { ROLE_NONE, ROLE_ASSISTANT, ROLE_LIBRARIAN } role_t;

typedef struct {
    char   login[17];
    role_t role;
    char   today[11];
    int    changes;
} session_t;

extern session_t session;

/* An action returns one of these, and the menu commits or rolls back. */
typedef enum { DONE, CANCELLED, REFUSED, FAILED } outcome_t;

typedef struct menu_item {
    char                    key;
    const char             *title;
    role_t                  needs;
    outcome_t             (*action)(void);
    const struct menu_item *submenu;
} menu_item_t;

/* console.c */
int  ask_text(const char *prompt, char *out, int size);
int  ask_number(const char *prompt, int low, int high, int *out);
int  ask_money(const char *prompt, int *pence);
int  confirm(const char *question);
outcome_t refuse(const char *format, ...);
const char *pounds(int pence);
void end_of_input(void);

/* grid.c */
typedef struct grid grid_t;
grid_t *grid_new(const char *headings);
void grid_add(grid_t *grid, const char *format, ...);
int  grid_print(grid_t *grid);

/* text.c */
int  normalise_isbn(const char *typed, char isbn[14]);
void capitalise(char *name);
int  edit_distance(const char *a, const char *b);
unsigned long scramble(const char *login, const char *password);

/* main.pgc */
outcome_t database_error(void);
void audit(const char *format, ...);

/* catalogue.pgc */
outcome_t find_books(void);
outcome_t add_book(void);
outcome_t withdraw_copy(void);
outcome_t import_books(void);

/* members.pgc */
int choose_member(int *id, char *name);
int owed_by(int member);
outcome_t enrol_member(void);
outcome_t show_member(void);
outcome_t take_payment(void);
outcome_t remove_member(void);

/* loans.pgc */
outcome_t lend_copy(void);
outcome_t return_copy(void);
outcome_t renew_loan(void);
outcome_t reserve_book(void);

/* reports.pgc */
outcome_t overdue_letters(void);
outcome_t popularity_chart(void);
outcome_t next_day(void);

#endif
