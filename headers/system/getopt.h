#ifndef _GETOPT_H
#define _GETOPT_H 1
#pragma ecpg2ts module libc

#include <bits/getopt.h>

struct option { char *name; int has_arg; int *flag; int val; };
#define no_argument 0
#define required_argument 1
#define optional_argument 2

int getopt_long(int, char **, const char *, const struct option *, int *);
int getopt_long_only(int, char **, const char *, const struct option *, int *);

#endif
