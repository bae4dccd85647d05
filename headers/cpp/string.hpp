#ifndef _CPP_STRING
#define _CPP_STRING 1

#include <ctype.h>
#include <iosfwd>
#include <iterator>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <utility>

#define __PURE(name) __attribute__((runtime(name), pure))
#define __CHANGES(name) __attribute__((runtime(name), changes))
#define __POSITION(name) __attribute__((runtime(name), position))

namespace std {
class string_iterator;

// A position or a count is signed here, so that `npos` is -1.
class __RUNTIME("string") string {
public:
  typedef size_t size_type;
  typedef long difference_type;
  typedef char value_type;
  typedef string_iterator iterator;
  typedef string_iterator const_iterator;
  typedef std::reverse_iterator<string_iterator> reverse_iterator;
  typedef std::reverse_iterator<string_iterator> const_reverse_iterator;
  static const size_type npos = -1;

  string(const char *) __PURE("stringOf");
  string(const char *, __count) __PURE("stringOfBytes");
  string(__count, char) __PURE("stringOfChars");
  string(const string &text, __count at, __count count = -1);
  string(string_iterator first, string_iterator last);
  string(const char *first, const char *last);

  __size size() const __PURE(".length");
  __size length() const __PURE(".length");
  __size capacity() const __PURE(".length");
  bool empty() const;
  const char *c_str() const __PURE("c_str");
  const char *data() const __PURE("c_str");
  char operator[](__count) const __PURE("charAt") __attribute__((stored_by("__put")));
  char at(__count) const __attribute__((stored_by("__put")));
  string __put(__count, char) const __CHANGES("withChar");
  string __part(__count, __count) const __PURE("partOf");
  string __spliced(__count, __count, const string &) const __PURE("spliced");
  __size __copyTo(void *) const __RUNTIME("copyText");
  string substr(__count at = 0, __count count = -1) const;
  __size copy(char *target, __count count, __count at = 0) const;
  void reserve(__size = 0) const {}

  string operator=(const string &) const __CHANGES("+") __attribute__((replaces));
  string operator=(char) const __attribute__((changes));
  string assign(const string &) const __CHANGES("+") __attribute__((replaces));
  string assign(const string &text, __count at, __count count) const __attribute__((changes));
  string assign(const char *bytes, __count count) const __attribute__((changes));
  string assign(__count count, char character) const __attribute__((changes));
  string operator+=(const string &) const __CHANGES("+");
  string operator+=(char) const __attribute__((changes));
  string push_back(char) const __attribute__((changes));
  string append(const string &) const __CHANGES("+");
  string append(const string &text, __count at, __count count) const __attribute__((changes));
  string append(const char *bytes, __count count) const __attribute__((changes));
  string append(__count count, char character) const __attribute__((changes));
  string insert(__count at, const string &text) const __attribute__((changes));
  string insert(__count at, __count count, char character) const __attribute__((changes));
  string insert(__count at, const char *bytes, __count count) const __attribute__((changes));
  string insert(__count at, const string &text, __count from, __count count) const __attribute__((changes));
  string erase(__count at = 0, __count count = -1) const __attribute__((changes));
  string replace(__count at, __count count, const string &text) const __attribute__((changes));
  string replace(__count at, __count count, __count times, char character) const __attribute__((changes));
  string replace(__count at, __count count, const char *bytes, __count length) const __attribute__((changes));
  string replace(__count at, __count count, const string &text, __count from, __count length) const __attribute__((changes));
  string resize(__count, char = 0) const __CHANGES("resized");
  string clear() const __attribute__((changes));
  void swap(string &other);

  string_iterator begin();
  string_iterator end();
  string_iterator begin() const;
  string_iterator end() const;
  reverse_iterator rbegin();
  reverse_iterator rend();
  string_iterator erase(string_iterator at);
  string_iterator erase(string_iterator first, string_iterator last);
  string_iterator insert(string_iterator at, char character);

  int compare(const string &) const __PURE("compareText");
  int compare(__count at, __count count, const string &other) const;
  int compare(__count at, __count count, const string &other, __count from, __count most) const;
  int compare(__count at, __count count, const char *bytes, __count length) const;
  __count find(const string &, __count = 0) const __POSITION("findText");
  __count rfind(const string &, __count = -1) const __POSITION("findLastText");
  __count find_first_of(const string &, __count = 0) const __POSITION("findFirstOf");
  __count find_first_not_of(const string &, __count = 0) const __POSITION("findFirstNotOf");
  __count find_last_of(const string &, __count = -1) const __POSITION("findLastOf");
  __count find_last_not_of(const string &, __count = -1) const __POSITION("findLastNotOf");
  size_type find(const char *bytes, __count from, __count count) const;
  size_type find(char, __count = 0) const;
  size_type rfind(char, __count = -1) const;
  size_type find_first_of(char, __count = 0) const;
  size_type find_first_not_of(char, __count = 0) const;
  size_type find_last_of(char, __count = -1) const;
  size_type find_last_not_of(char, __count = -1) const;
};

string __of(char) __PURE("charText");
string operator+(const string &, const string &) __PURE("+");
inline string operator+(string text, char last) { return text + __of(last); }
inline string operator+(char first, string text) { return __of(first) + text; }
bool operator==(const string &, const string &) __PURE("===");
bool operator!=(const string &, const string &) __PURE("!==");
bool operator<(const string &, const string &) __PURE("<");
bool operator<=(const string &, const string &) __PURE("<=");
bool operator>(const string &, const string &) __PURE(">");
bool operator>=(const string &, const string &) __PURE(">=");
}

#include <stdexcept>

namespace std {
string __digits(__count) __PURE("digitsOf");

inline void __checkPosition(const char *method, __count at, __count size) {
  if (at >= 0 && at <= size) return;
  throw out_of_range(string("basic_string::") + method + ": __pos (which is " + __digits(at) + ") > this->size() (which is " + __digits(size) + ")");
}

inline bool string::empty() const { return *this == ""; }

inline char string::at(__count at) const {
  if (at >= 0 && at < (__count)size()) return (*this)[at];
  throw out_of_range("basic_string::at: __n (which is " + __digits(at) + ") >= this->size() (which is " + __digits(size()) + ")");
}

inline string string::substr(__count at, __count count) const {
  __checkPosition("substr", at, size());
  return __part(at, count);
}

inline __size string::copy(char *target, __count count, __count at) const {
  __checkPosition("copy", at, size());
  return __part(at, count).__copyTo(target);
}

inline string::string(const string &text, __count at, __count count) {
  __checkPosition("basic_string", at, text.size());
  return text.__part(at, count);
}

inline string::string(const char *first, const char *last) { return string(first, last - first); }
inline string string::operator=(char character) const { return __of(character); }
inline string string::assign(const char *bytes, __count count) const { return string(bytes, count); }
inline string string::assign(__count count, char character) const { return string(count, character); }
inline string string::operator+=(char character) const { return *this + __of(character); }
inline string string::push_back(char character) const { return *this + __of(character); }
inline string string::append(const char *bytes, __count count) const { return *this + string(bytes, count); }
inline string string::append(__count count, char character) const { return *this + string(count, character); }
inline string string::clear() const { return ""; }

inline string string::assign(const string &text, __count at, __count count) const {
  __checkPosition("assign", at, text.size());
  return text.__part(at, count);
}

inline string string::append(const string &text, __count at, __count count) const {
  __checkPosition("append", at, text.size());
  return *this + text.__part(at, count);
}

inline string string::insert(__count at, const string &text) const {
  __checkPosition("replace", at, size());
  return __spliced(at, 0, text);
}

inline string string::insert(__count at, __count count, char character) const {
  __checkPosition("insert", at, size());
  return __spliced(at, 0, string(count, character));
}

inline string string::insert(__count at, const char *bytes, __count count) const {
  __checkPosition("replace", at, size());
  return __spliced(at, 0, string(bytes, count));
}

inline string string::insert(__count at, const string &text, __count from, __count count) const {
  __checkPosition("insert", from, text.size());
  __checkPosition("replace", at, size());
  return __spliced(at, 0, text.__part(from, count));
}

inline string string::erase(__count at, __count count) const {
  __checkPosition("erase", at, size());
  return __spliced(at, count, "");
}

inline string string::replace(__count at, __count count, const string &text) const {
  __checkPosition("replace", at, size());
  return __spliced(at, count, text);
}

inline string string::replace(__count at, __count count, __count times, char character) const {
  __checkPosition("replace", at, size());
  return __spliced(at, count, string(times, character));
}

inline string string::replace(__count at, __count count, const char *bytes, __count length) const {
  __checkPosition("replace", at, size());
  return __spliced(at, count, string(bytes, length));
}

inline string string::replace(__count at, __count count, const string &text, __count from, __count length) const {
  __checkPosition("replace", from, text.size());
  __checkPosition("replace", at, size());
  return __spliced(at, count, text.__part(from, length));
}

inline void string::swap(string &other) {
  string own = *this;
  *this = other;
  other = own;
}

inline int string::compare(__count at, __count count, const string &other) const {
  __checkPosition("compare", at, size());
  return __part(at, count).compare(other);
}

inline int string::compare(__count at, __count count, const string &other, __count from, __count most) const {
  __checkPosition("compare", from, other.size());
  return compare(at, count, other.__part(from, most));
}

inline int string::compare(__count at, __count count, const char *bytes, __count length) const {
  return compare(at, count, string(bytes, length));
}

inline size_t string::find(const char *bytes, __count from, __count count) const { return find(string(bytes, count), from); }
inline size_t string::find(char wanted, __count from) const { return find(__of(wanted), from); }
inline size_t string::rfind(char wanted, __count from) const { return rfind(__of(wanted), from); }
inline size_t string::find_first_of(char wanted, __count from) const { return find(__of(wanted), from); }
inline size_t string::find_last_of(char wanted, __count from) const { return rfind(__of(wanted), from); }
inline size_t string::find_first_not_of(char unwanted, __count from) const { return find_first_not_of(__of(unwanted), from); }
inline size_t string::find_last_not_of(char unwanted, __count from) const { return find_last_not_of(__of(unwanted), from); }

// A position in a string variable. Writing through it gives the variable a new text.
class string_iterator {
public:
  typedef char value_type;
  typedef char reference;
  typedef char *pointer;
  typedef long difference_type;
  typedef random_access_iterator_tag iterator_category;

  string *text;
  int at;

  string_iterator() {}
  string_iterator(string *text, int at) : text(text), at(at) {}
  char operator*() const __attribute__((stored_by("put"))) { return (*text)[at]; }
  char operator[](int steps) const __attribute__((stored_by("put"))) { return (*text)[at + steps]; }
  char put(char character) const { return put(0, character); }
  char put(int steps, char character) const {
    (*text)[at + steps] = character;
    return character;
  }
  string_iterator &operator++() { return *this += 1; }
  string_iterator &operator--() { return *this -= 1; }
  string_iterator operator++(int) { return string_iterator(text, at++); }
  string_iterator operator--(int) { return string_iterator(text, at--); }
  string_iterator &operator+=(int steps) {
    at += steps;
    return *this;
  }
  string_iterator &operator-=(int steps) { return *this += -steps; }
  string_iterator operator+(int steps) const { return string_iterator(text, at + steps); }
  string_iterator operator-(int steps) const { return string_iterator(text, at - steps); }
  long operator-(const string_iterator &other) const { return at - other.at; }
  bool operator==(const string_iterator &other) const { return at == other.at; }
  bool operator!=(const string_iterator &other) const { return at != other.at; }
  bool operator<(const string_iterator &other) const { return at < other.at; }
  bool operator<=(const string_iterator &other) const { return at <= other.at; }
  bool operator>(const string_iterator &other) const { return at > other.at; }
  bool operator>=(const string_iterator &other) const { return at >= other.at; }
};

inline void iter_swap(string_iterator a, string_iterator b) {
  char first = *a;
  *a = *b;
  *b = first;
}

inline string::string(string_iterator first, string_iterator last) { return first.text->__part(first.at, last - first); }
inline string_iterator string::begin() { return string_iterator(this, 0); }
inline string_iterator string::end() { return string_iterator(this, size()); }
inline string_iterator string::begin() const { return string_iterator(new string(*this), 0); }
inline string_iterator string::end() const { return string_iterator(new string(*this), size()); }
inline string::reverse_iterator string::rbegin() { return reverse_iterator(end()); }
inline string::reverse_iterator string::rend() { return reverse_iterator(begin()); }
inline string_iterator string::erase(string_iterator at) { return erase(at, at + 1); }

inline string_iterator string::erase(string_iterator first, string_iterator last) {
  *this = __spliced(first.at, last - first, "");
  return first;
}

inline string_iterator string::insert(string_iterator at, char character) {
  *this = __spliced(at.at, 0, __of(character));
  return at;
}
}

#include <ios>

#endif
