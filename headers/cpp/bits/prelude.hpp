/* What every C++ unit begins with: the functions that the translation itself calls.

   These headers are written for ecpg2ts, and use attributes of its own:
   runtime("name")    the runtime's export; ".name" is a method of the first argument, and a sign is that operator
   changes            a string's method that gives the new text, which is assigned; with `replaces`, that is its argument
   stored_by("name")  an assignment to the result calls that method instead
   position           the result is -1 for `npos`
   identity           the call is its argument
   ignores_arguments  its arguments only choose the overload
   zeros              the constructor does nothing to storage that is all zeros
   only_elements      the destructor is needed only if the elements have one */
#pragma ecpg2ts module libc
#include <bits/size.h>

#define __cplusplus 199711L
#define __GNUG__ 12
#define __RUNTIME(name) __attribute__((runtime(name)))

namespace std {
class exception {
public:
  virtual ~exception() {}
  virtual const char *what() const { return "std::exception"; }
};

class bad_cast : public exception {
public:
  virtual const char *what() const { return "std::bad_cast"; }
};

class bad_alloc : public exception {
public:
  virtual const char *what() const { return "std::bad_alloc"; }
};

enum nothrow_t { nothrow };
}

namespace __ecpg2ts {
extern "C" {
void *malloc(__size);
void *calloc(__size, __size);
void free(void *);
void *memcpy(void *, const void *, __size);
char *strncpy(char *, const char *, __size);
int atexit(void (*)(void));
}

void *cleared(void *, __size) __RUNTIME("cleared");
void *newElements(__count, __size) __RUNTIME("newElements");
__count elementCount(void *, __size) __RUNTIME("elementCount");
void pureVirtual() __RUNTIME("pureVirtual") __attribute__((noreturn));

void throwException(void *object, const char *types) __RUNTIME("throwException") __attribute__((noreturn));
void rethrow() __RUNTIME("rethrow") __attribute__((noreturn));
void enterTry(const char *types) __RUNTIME("enterTry");
void leaveTry() __RUNTIME("leaveTry");
void *intercept() __RUNTIME("intercept");
void passOn(void *thrown) __RUNTIME("passOn") __attribute__((noreturn));
bool beginCatch(void *thrown, const char *type) __RUNTIME("beginCatch");
typedef void (*Destructor)();
Destructor endCatch(void *thrown) __RUNTIME("endCatch");

// Ends a handler, and with the last one the exception's object.
inline void leaveCatch(void *thrown) {
  Destructor destructor = endCatch(thrown);
  if (destructor) destructor();
}

inline void *orBadCast(void *object) {
  if (!object) throw std::bad_cast();
  return object;
}
}
