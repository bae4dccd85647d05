#ifndef _DIRENT_H
#define _DIRENT_H 1
#pragma ecpg2ts module libc

#include <sys/types.h>

typedef struct { int position; } DIR;
struct dirent { ino_t d_ino; __count d_off; unsigned short d_reclen; unsigned char d_type; char d_name[256]; };

#define DT_UNKNOWN 0
#define DT_FIFO 1
#define DT_CHR 2
#define DT_DIR 4
#define DT_BLK 6
#define DT_REG 8
#define DT_LNK 10
#define DT_SOCK 12
#define MAXNAMLEN 255

DIR *opendir(const char *);
struct dirent *readdir(DIR *);
void rewinddir(DIR *);
int closedir(DIR *);
int alphasort(struct dirent **, struct dirent **);
int scandir(const char *, struct dirent ***, int (*)(struct dirent *), int (*)(struct dirent **, struct dirent **));
int readdir_r(DIR *, struct dirent *, struct dirent **);
__count telldir(DIR *);
void seekdir(DIR *, __count);
#define dirent64 dirent
#define readdir64 readdir
#define scandir64 scandir
#define alphasort64 alphasort

#endif
