#ifndef _BITS_GETOPT_H
#define _BITS_GETOPT_H 1
#pragma ecpg2ts module libc

extern char *optarg;
extern int optind;
extern int opterr;
extern int optopt;
int getopt(int, char **, const char *);

#endif
