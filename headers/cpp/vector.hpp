#ifndef _CPP_VECTOR
#define _CPP_VECTOR 1

// It grows, copies and destroys as libstdc++'s does. An iterator is a pointer.

#include <algorithm>
#include <string>

namespace std {
inline int __checkedIndex(__count at, __count length) {
  if (at >= 0 && at < length) return at;
  throw out_of_range("vector::_M_range_check: __n (which is " + __digits(at) + ") >= this->size() (which is " + __digits(length) + ")");
}

template <class T, class Allocator = void> class vector {
  T *items;
  int count;
  int room;

  static T *allocate(int length) { return (T *)calloc(length, sizeof(T)); }

  static void destroy(T *first, T *last) {
    for (; first != last; ++first) first->~T();
  }

  template <class At> static T *copyInto(At first, At last, T *target) {
    T *next = target;
    for (; first != last; ++first, ++next) new (next) T(*first);
    return next;
  }

  static void fillInto(T *target, int length, const T &value) {
    for (int at = 0; at < length; at++) new (target + at) T(value);
  }

  int grownBy(int extra) const { return count + (count > extra ? count : extra); }

  void adopt(T *larger, int length, int capacity) {
    destroy(begin(), end());
    items = larger;
    count = length;
    room = capacity;
  }

  void insertGrowing(int at, const T &value) {
    const int capacity = grownBy(1);
    T *larger = allocate(capacity);
    new (larger + at) T(value);
    if (count > 0) {
      copyInto(items, items + at, larger);
      copyInto(items + at, items + count, larger + at + 1);
    }
    adopt(larger, count + 1, capacity);
  }

public:
  typedef T value_type;
  typedef T &reference;
  typedef const T &const_reference;
  typedef T *pointer;
  typedef T *iterator;
  typedef const T *const_iterator;
  typedef std::reverse_iterator<T *> reverse_iterator;
  typedef std::reverse_iterator<const T *> const_reverse_iterator;
  typedef size_t size_type;
  typedef long difference_type;

  vector() __attribute__((zeros)) {}
  explicit vector(int length, const T &value = T()) : items(allocate(length)), room(length) {
    fillInto(items, length, value);
    count = length;
  }
  template <class At> vector(At first, At last, typename __unless_integer<At>::type * = 0) { assign(first, last); }
  vector(const vector &other) : items(allocate(other.count)), room(other.count) {
    copyInto(other.begin(), other.end(), items);
    count = other.count;
  }
  ~vector() __attribute__((only_elements)) { destroy(begin(), end()); }

  vector &operator=(const vector &other) {
    if (this != &other) assign(other.begin(), other.end());
    return *this;
  }

  template <class At> typename __unless_integer<At>::type assign(At first, At last) {
    const int length = std::distance(first, last);
    if (length > room) {
      T *larger = allocate(length);
      copyInto(first, last, larger);
      return adopt(larger, length, length);
    }
    T *next = begin();
    for (; first != last && next != end(); ++first, ++next) *next = *first;
    destroy(next, end());
    copyInto(first, last, next);
    count = length;
  }

  void assign(int length, const T &value) {
    if (length > room) {
      vector filled(length, value);
      return swap(filled);
    }
    for (int at = 0; at < length && at < count; at++) items[at] = value;
    if (length > count) fillInto(end(), length - count, value);
    else destroy(begin() + length, end());
    count = length;
  }

  __size size() const { return count; }
  __size capacity() const { return room; }
  bool empty() const { return count == 0; }

  // An empty vector may have no storage, which a pointer cannot be moved from.
  T *begin() const { return items ? items : (((vector *)this)->items = allocate(0)); }
  T *end() const { return begin() + count; }
  reverse_iterator rbegin() const { return reverse_iterator(end()); }
  reverse_iterator rend() const { return reverse_iterator(begin()); }
  T *data() const { return items; }

  T &operator[](int at) { return items[at]; }
  const T &operator[](int at) const { return items[at]; }
  T &front() { return items[0]; }
  const T &front() const { return items[0]; }
  T &back() { return items[count - 1]; }
  const T &back() const { return items[count - 1]; }
  const T &at(__count at) const { return ((vector *)this)->at(at); }
  T &at(__count at) { return items[__checkedIndex(at, count)]; }

  void reserve(int capacity) {
    if (capacity <= room) return;
    T *larger = allocate(capacity);
    copyInto(begin(), end(), larger);
    adopt(larger, count, capacity);
  }

  void resize(int length, T value = T()) {
    if (length > count) return insert(end(), length - count, value);
    destroy(begin() + length, end());
    count = length;
  }

  void push_back(const T &value) {
    if (count == room) return insertGrowing(count, value);
    new (items + count) T(value);
    count++;
  }

  void pop_back() { items[--count].~T(); }

  T *insert(T *position, const T &value) {
    const int at = position - begin();
    if (count == room || at == count) {
      if (at == count) push_back(value);
      else insertGrowing(at, value);
      return items + at;
    }
    new (items + count) T(items[count - 1]);
    count++;
    T saved = value;
    std::copy_backward(position, end() - 2, end() - 1);
    *position = saved;
    return position;
  }

  void insert(T *position, int length, const T &value) {
    const int at = position - begin();
    const int following = count - at;
    if (length == 0) return;
    if (count + length > room) {
      const int capacity = grownBy(length);
      T *larger = allocate(capacity);
      fillInto(larger + at, length, value);
      copyInto(begin(), position, larger);
      copyInto(position, end(), larger + at + length);
      return adopt(larger, count + length, capacity);
    }
    T saved = value;
    T *last = end();
    if (following > length) {
      copyInto(last - length, last, last);
      std::copy_backward(position, last - length, last);
    } else {
      fillInto(last, length - following, saved);
      copyInto(position, last, position + length);
    }
    count += length;
    std::fill(position, following > length ? position + length : last, saved);
  }

  template <class At> typename __unless_integer<At>::type insert(T *position, At first, At last) {
    const int length = std::distance(first, last);
    const int at = position - begin();
    const int following = count - at;
    if (length == 0) return;
    if (count + length > room) {
      const int capacity = grownBy(length);
      T *larger = allocate(capacity);
      T *next = copyInto(begin(), position, larger);
      next = copyInto(first, last, next);
      copyInto(position, end(), next);
      return adopt(larger, count + length, capacity);
    }
    T *old = end();
    At middle = first;
    std::advance(middle, following > length ? length : following);
    if (following > length) {
      copyInto(old - length, old, old);
      std::copy_backward(position, old - length, old);
    } else {
      T *next = copyInto(middle, last, old);
      copyInto(position, old, next);
    }
    count += length;
    std::copy(first, middle, position);
  }

  T *erase(T *position) { return erase(position, position + 1); }
  T *erase(T *first, T *last) {
    if (first == last) return first;
    destroy(std::copy(last, end(), first), end());
    count -= last - first;
    return first;
  }

  void clear() {
    destroy(begin(), end());
    count = 0;
  }

  void swap(vector &other) {
    std::swap(items, other.items);
    std::swap(count, other.count);
    std::swap(room, other.room);
  }
};

__COMPARES_AS_SEQUENCE(class T, vector<T>)
}

#endif
