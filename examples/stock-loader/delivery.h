#ifndef DELIVERY_H
#define DELIVERY_H

#define SKU_LEN 12
#define SUPPLIER_LEN 30

/* One row of delivery. Member order is column order. */
typedef struct {
    int     line_no;
    varchar sku[SKU_LEN];
    varchar supplier[SUPPLIER_LEN];
    int     quantity;
} delivery_t;

void clear_delivery(delivery_t *row);
int  parse_delivery(char *line, int line_no, delivery_t *row);

#endif
