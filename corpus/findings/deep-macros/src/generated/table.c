#define W10(x) ((((((((((x))))))))))
#define W50(x) W10(W10(W10(W10(W10(x)))))
#define W250(x) W50(W50(W50(W50(W50(x)))))
int wrapped(void) { return W250(W250(1)); }
