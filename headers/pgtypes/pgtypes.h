#ifndef PGTYPES_H
#define PGTYPES_H
#pragma ecpg2ts module pgtypes

void PGTYPESchar_free(void *text);

#endif
