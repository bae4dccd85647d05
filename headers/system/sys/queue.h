#ifndef _SYS_QUEUE_H
#define _SYS_QUEUE_H 1

#include <bits/size.h>

/* Linked forwards. */
#define SLIST_HEAD(name, type) struct name { struct type *slh_first; }
#define SLIST_HEAD_INITIALIZER(head) { NULL }
#define SLIST_ENTRY(type) struct { struct type *sle_next; }
#define SLIST_FIRST(head) ((head)->slh_first)
#define SLIST_NEXT(item, link) ((item)->link.sle_next)
#define SLIST_FOREACH(item, head, link) for ((item) = SLIST_FIRST(head); (item); (item) = SLIST_NEXT(item, link))
#define SLIST_EMPTY(head) (SLIST_FIRST(head) == NULL)
#define SLIST_INIT(head) (SLIST_FIRST(head) = NULL)
#define __QUEUE_PUSH(slot, item, next) do { (next) = (slot); (slot) = (item); } while (0)
#define SLIST_INSERT_HEAD(head, item, link) __QUEUE_PUSH(SLIST_FIRST(head), item, SLIST_NEXT(item, link))
#define SLIST_INSERT_AFTER(old, item, link) __QUEUE_PUSH(SLIST_NEXT(old, link), item, SLIST_NEXT(item, link))
#define SLIST_REMOVE_HEAD(head, link) (SLIST_FIRST(head) = SLIST_NEXT(SLIST_FIRST(head), link))
#define SLIST_REMOVE(head, item, type, link) do { \
    struct type **__slot = &SLIST_FIRST(head); \
    while (*__slot != (item)) __slot = &SLIST_NEXT(*__slot, link); \
    *__slot = SLIST_NEXT(*__slot, link); \
  } while (0)

/* Linked forwards, and the head knows the slot at the end. */
#define STAILQ_HEAD(name, type) struct name { struct type *stqh_first, **stqh_last; }
#define STAILQ_HEAD_INITIALIZER(head) { NULL, &(head).stqh_first }
#define STAILQ_ENTRY(type) struct { struct type *stqe_next; }
#define STAILQ_FIRST(head) ((head)->stqh_first)
#define STAILQ_NEXT(item, link) ((item)->link.stqe_next)
#define STAILQ_FOREACH(item, head, link) for ((item) = STAILQ_FIRST(head); (item); (item) = STAILQ_NEXT(item, link))
#define STAILQ_EMPTY(head) (STAILQ_FIRST(head) == NULL)
#define STAILQ_INIT(head) do { STAILQ_FIRST(head) = NULL; (head)->stqh_last = &STAILQ_FIRST(head); } while (0)
#define __STAILQ_PUT(head, slot, item, link) do { \
    __QUEUE_PUSH(slot, item, STAILQ_NEXT(item, link)); \
    if (!STAILQ_NEXT(item, link)) (head)->stqh_last = &STAILQ_NEXT(item, link); \
  } while (0)
#define STAILQ_INSERT_HEAD(head, item, link) __STAILQ_PUT(head, STAILQ_FIRST(head), item, link)
#define STAILQ_INSERT_TAIL(head, item, link) __STAILQ_PUT(head, *(head)->stqh_last, item, link)
#define STAILQ_INSERT_AFTER(head, old, item, link) __STAILQ_PUT(head, STAILQ_NEXT(old, link), item, link)
#define __STAILQ_TAKE(head, slot, link) do { \
    (slot) = STAILQ_NEXT(slot, link); \
    if (!(slot)) (head)->stqh_last = &(slot); \
  } while (0)
#define STAILQ_REMOVE_HEAD(head, link) __STAILQ_TAKE(head, STAILQ_FIRST(head), link)
#define STAILQ_REMOVE(head, item, type, link) do { \
    struct type **__slot = &STAILQ_FIRST(head); \
    while (*__slot != (item)) __slot = &STAILQ_NEXT(*__slot, link); \
    __STAILQ_TAKE(head, *__slot, link); \
  } while (0)

/* Each item also knows the slot that points at it. */
#define LIST_HEAD(name, type) struct name { struct type *lh_first; }
#define LIST_HEAD_INITIALIZER(head) { NULL }
#define LIST_ENTRY(type) struct { struct type *le_next, **le_prev; }
#define LIST_FIRST(head) ((head)->lh_first)
#define LIST_NEXT(item, link) ((item)->link.le_next)
#define LIST_FOREACH(item, head, link) for ((item) = LIST_FIRST(head); (item); (item) = LIST_NEXT(item, link))
#define LIST_EMPTY(head) (LIST_FIRST(head) == NULL)
#define LIST_INIT(head) (LIST_FIRST(head) = NULL)
#define __LIST_PUT(address, item, link) do { \
    (item)->link.le_prev = (address); \
    __QUEUE_PUSH(*(item)->link.le_prev, item, LIST_NEXT(item, link)); \
    if (LIST_NEXT(item, link)) LIST_NEXT(item, link)->link.le_prev = &LIST_NEXT(item, link); \
  } while (0)
#define LIST_INSERT_HEAD(head, item, link) __LIST_PUT(&LIST_FIRST(head), item, link)
#define LIST_INSERT_AFTER(old, item, link) __LIST_PUT(&LIST_NEXT(old, link), item, link)
#define LIST_INSERT_BEFORE(old, item, link) __LIST_PUT((old)->link.le_prev, item, link)
#define LIST_REMOVE(item, link) do { \
    if (LIST_NEXT(item, link)) LIST_NEXT(item, link)->link.le_prev = (item)->link.le_prev; \
    *(item)->link.le_prev = LIST_NEXT(item, link); \
  } while (0)

/* Both: a head is laid out as an entry is, which is how the list is walked backwards. */
#define TAILQ_HEAD(name, type) struct name { struct type *tqh_first, **tqh_last; }
#define TAILQ_HEAD_INITIALIZER(head) { NULL, &(head).tqh_first }
#define TAILQ_ENTRY(type) struct { struct type *tqe_next, **tqe_prev; }
#define TAILQ_FIRST(head) ((head)->tqh_first)
#define TAILQ_NEXT(item, link) ((item)->link.tqe_next)
#define TAILQ_FOREACH(item, head, link) for ((item) = TAILQ_FIRST(head); (item); (item) = TAILQ_NEXT(item, link))
#define TAILQ_EMPTY(head) (TAILQ_FIRST(head) == NULL)
#define __TAILQ_HOLDER(address, name) (*((struct name *)(address))->tqh_last)
#define TAILQ_LAST(head, name) __TAILQ_HOLDER((head)->tqh_last, name)
#define TAILQ_PREV(item, name, link) __TAILQ_HOLDER((item)->link.tqe_prev, name)
#define TAILQ_FOREACH_REVERSE(item, head, name, link) \
  for ((item) = TAILQ_LAST(head, name); (item); (item) = TAILQ_PREV(item, name, link))
#define TAILQ_INIT(head) do { TAILQ_FIRST(head) = NULL; (head)->tqh_last = &TAILQ_FIRST(head); } while (0)
#define __TAILQ_LINK(address, item, link) do { \
    (item)->link.tqe_prev = (address); \
    __QUEUE_PUSH(*(item)->link.tqe_prev, item, TAILQ_NEXT(item, link)); \
    if (TAILQ_NEXT(item, link)) TAILQ_NEXT(item, link)->link.tqe_prev = &TAILQ_NEXT(item, link); \
  } while (0)
#define __TAILQ_PUT(head, address, item, link) do { \
    __TAILQ_LINK(address, item, link); \
    if (!TAILQ_NEXT(item, link)) (head)->tqh_last = &TAILQ_NEXT(item, link); \
  } while (0)
#define TAILQ_INSERT_HEAD(head, item, link) __TAILQ_PUT(head, &TAILQ_FIRST(head), item, link)
#define TAILQ_INSERT_TAIL(head, item, link) __TAILQ_PUT(head, (head)->tqh_last, item, link)
#define TAILQ_INSERT_AFTER(head, old, item, link) __TAILQ_PUT(head, &TAILQ_NEXT(old, link), item, link)
#define TAILQ_INSERT_BEFORE(old, item, link) __TAILQ_LINK((old)->link.tqe_prev, item, link)
#define TAILQ_REMOVE(head, item, link) do { \
    if (TAILQ_NEXT(item, link)) TAILQ_NEXT(item, link)->link.tqe_prev = (item)->link.tqe_prev; \
    else (head)->tqh_last = (item)->link.tqe_prev; \
    *(item)->link.tqe_prev = TAILQ_NEXT(item, link); \
  } while (0)

#endif
