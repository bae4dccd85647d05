/* Pro*C's Oracle communications area, filled where the ORACA option is YES. */
#ifndef ORACA
#define ORACA 1
#pragma ecpg2ts module proc

struct oraca {
  char oracaid[8];
  int oracabc;
  int oracchf;
  int oradbgf;
  int orahchf;
  int orastxtf;
  struct {
    unsigned short orastxtl;
    char orastxtc[70];
  } orastxt;
  struct {
    unsigned short orasfnml;
    char orasfnmc[70];
  } orasfnm;
  int oraslnr;
  int orahoc;
  int oramoc;
  int oracoc;
  int oranor;
  int oranpr;
  int oranex;
};

#define ORASTFNON 0
#define ORASTFERR 1
#define ORASTFWRN 2
#define ORASTFANY 3

#ifndef ORACA_NONE
extern struct oraca oraca;
#endif

#endif
