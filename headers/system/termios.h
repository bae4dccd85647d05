#ifndef _TERMIOS_H
#define _TERMIOS_H 1
#pragma ecpg2ts module libc

typedef unsigned char cc_t;
typedef unsigned int tcflag_t, speed_t;
struct termios { tcflag_t c_iflag, c_oflag, c_cflag, c_lflag; cc_t c_line; cc_t c_cc[32]; speed_t c_ispeed, c_ospeed; };
#define ISIG 01
#define ICANON 02
#define ECHO 010
#define ECHOE 020
#define ECHOK 040
#define ECHONL 0100
#define VTIME 5
#define VMIN 6
#define TCSANOW 0
#define TCSADRAIN 1
#define TCSAFLUSH 2
#define TCIFLUSH 0
__attribute__((unsupported)) int tcgetattr(int, struct termios *);
__attribute__((unsupported)) int tcsetattr(int, int, const struct termios *);
__attribute__((unsupported)) int tcflush(int, int);

#endif
