enum level { ERRORS = 1, STEPS = 3, DETAIL };
extern int trace_level;
void trace(const char *module, enum level level, const char *format, ...);
char *join(char *out, ...);
#define STEP(...) trace(__func__, STEPS, __VA_ARGS__)
