#ifndef _BITS_SOLARIS_TYPES_H
#define _BITS_SOLARIS_TYPES_H 1

/* Types and enumerators, not macros, so that a program may declare the same names for itself. */
#include <bits/timespec.h>
__attribute__((on_demand)) typedef unsigned char uchar_t;
__attribute__((on_demand)) typedef unsigned short ushort_t;
__attribute__((on_demand)) typedef unsigned int uint_t;
__attribute__((on_demand)) typedef unsigned long ulong_t;
__attribute__((on_demand)) typedef long long longlong_t;
__attribute__((on_demand)) typedef long long hrtime_t;
__attribute__((on_demand)) typedef unsigned long long u_longlong_t;
__attribute__((on_demand)) typedef struct timespec timestruc_t;
__attribute__((on_demand)) typedef struct timespec timespec_t;
__attribute__((on_demand)) typedef enum { B_FALSE, B_TRUE } boolean_t;

#endif
