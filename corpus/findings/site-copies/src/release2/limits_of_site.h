#define CREDIT_LIMIT (5 * 100)
