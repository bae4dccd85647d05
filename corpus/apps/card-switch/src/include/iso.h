#ifndef ISO_H
#define ISO_H

#include <stddef.h>
#include <stdint.h>

#define ISO_MAX_FIELD 64
#define ISO_MAX_WIRE  256

enum iso_field {
    F_CARD = 2, F_PROCESS = 3, F_AMOUNT = 4, F_TRACE = 11, F_TIME = 12, F_EXPIRY = 14, F_REFERENCE = 37,
    F_APPROVAL = 38, F_RESPONSE = 39, F_TERMINAL = 41, F_CURRENCY = 49, F_PIN = 52, F_BALANCE = 54,
    F_TAGS = 55, F_ORIGINAL = 56, F_TOTALS = 60, F_MAC = 64
};

/* Fields are kept as text, one after another in `store`. */
typedef struct iso_message {
    int      type;
    uint64_t bitmap;
    short    offset[ISO_MAX_FIELD + 1];
    short    used;
    char     store[2 * ISO_MAX_WIRE];
} iso_message;

#define ISO_BIT(n)    ((uint64_t) 1 << (ISO_MAX_FIELD - (n)))
#define ISO_HAS(m, n) (((m)->bitmap & ISO_BIT(n)) != 0)

void        iso_init(iso_message *message, int type);
int         iso_set(iso_message *message, int field, const char *format, ...);
const char *iso_get(const iso_message *message, int field);
long long   iso_number(const iso_message *message, int field);
int         iso_pack(const iso_message *message, unsigned char *wire);
int         iso_unpack(iso_message *message, const unsigned char *wire, int length);
void        iso_describe(const iso_message *message, char *out);

int  hex_to_bytes(const char *hex, unsigned char *bytes, int room);
void bytes_to_hex(const unsigned char *bytes, int length, char *hex);
int  tlv_find(const unsigned char *data, int length, unsigned tag, const unsigned char **value);

typedef struct { uint32_t word[4]; } cipher_key;

void key_from_phrase(cipher_key *key, const char *phrase);
void mac_of(const cipher_key *key, const unsigned char *data, int length, unsigned char mac[4]);
void pin_encipher(const cipher_key *key, const char *pin, const char *card, char hex[17]);
int  pin_decipher(const cipher_key *key, const char *hex, const char *card, char pin[13]);
int  luhn_holds(const char *digits);

#endif
