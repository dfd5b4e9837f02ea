/* Preloaded beside a closure, to note the files and variables that its native code reads.
   A record is a letter, a name and a zero byte. traced-reads.ts reads the log. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* The log's descriptor while the closure runs, and 0 while its host does. */
int bulbcheck_trace_to;
static void *ignored;

static void *object_at(void *address) {
  Dl_info info;
  return dladdr(address, &info) ? info.dli_fbase : NULL;
}

/* Calls from the program or library that holds this address are not noted. */
void bulbcheck_trace_all_but(void *address) { ignored = object_at(address); }

/* A closure may ask for one variable in every call, so recent records are not written again. */
static int is_new(const char *record) {
  static uint64_t recent[1024];
  uint64_t hash = 14695981039346656037u; /* FNV-1a */
  for (; *record; record++) hash = (hash ^ (unsigned char)*record) * 1099511628211u;
  return __atomic_exchange_n(&recent[hash % 1024], hash, __ATOMIC_RELAXED) != hash;
}

static void note(void *caller, char letter, int folder, const char *name) {
  int log = bulbcheck_trace_to, saved = errno;
  if (!log || !name || !*name || (ignored && object_at(caller) == ignored)) return;
  char base[PATH_MAX] = "", link[32] = "/proc/self/cwd", record[2 * PATH_MAX + 2];
  if ((letter == 'f' || letter == 'd') && *name != '/') {
    if (folder != AT_FDCWD) snprintf(link, sizeof link, "/proc/self/fd/%d", folder);
    if (readlink(link, base, sizeof base - 2) > 0) strcat(base, "/");
  }
  snprintf(record, sizeof record, "%c%s%s", letter, base, name);
  if (is_new(record) && write(log, record, strlen(record) + 1) < 0) {
    perror("bulbcheck cannot note what the closure reads");
    _exit(1);
  }
  errno = saved;
}

#define NOTE(letter, folder, name) note(__builtin_return_address(0), letter, folder, name)

/* Defines `symbol` under a name of our own, since the headers redirect and inline the real ones. */
#define WRAP(type, symbol, parameters, arguments, noting)                        \
  type traced_##symbol parameters __asm__(#symbol);                              \
  type traced_##symbol parameters {                                              \
    static type(*real) parameters;                                               \
    if (!real) real = (type(*) parameters)dlsym(RTLD_NEXT, #symbol);             \
    noting;                                                                      \
    return real arguments;                                                       \
  }

#define OPENING(folder) \
  if ((flags & O_ACCMODE) != O_WRONLY && !(flags & (O_TRUNC | O_EXCL))) NOTE('f', folder, path)
#define TAKE_MODE                                                                \
  va_list rest;                                                                  \
  va_start(rest, flags);                                                         \
  int mode = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(rest, int) : 0; \
  va_end(rest)
#define STREAMING \
  if (*mode == 'r' || (*mode == 'a' && strchr(mode, '+'))) NOTE('f', AT_FDCWD, path)

#define OPEN(symbol) \
  WRAP(int, symbol, (const char *path, int flags, ...), (path, flags, mode), TAKE_MODE; OPENING(AT_FDCWD))
#define OPEN_AT(symbol) \
  WRAP(int, symbol, (int at, const char *path, int flags, ...), (at, path, flags, mode), TAKE_MODE; OPENING(at))
#define OPEN_CHECKED(symbol) WRAP(int, symbol, (const char *path, int flags), (path, flags), OPENING(AT_FDCWD))
#define STREAM(symbol) WRAP(void *, symbol, (const char *path, const char *mode), (path, mode), STREAMING)
#define RESTREAM(symbol) \
  WRAP(void *, symbol, (const char *path, const char *mode, void *old), (path, mode, old), STREAMING)
#define STAT(symbol) WRAP(int, symbol, (const char *path, void *out), (path, out), NOTE('f', AT_FDCWD, path))
#define OLD_STAT(symbol) \
  WRAP(int, symbol, (int version, const char *path, void *out), (version, path, out), NOTE('f', AT_FDCWD, path))
#define RUNNING NOTE('u', 0, "runs another program")
#define SPAWN(symbol) \
  WRAP(int, symbol, (void *a, void *b, void *c, void *d, void *e, void *f), (a, b, c, d, e, f), RUNNING)

OPEN(open)
OPEN(open64)
OPEN_AT(openat)
OPEN_AT(openat64)
OPEN_CHECKED(__open_2)
OPEN_CHECKED(__open64_2)
STREAM(fopen)
STREAM(fopen64)
RESTREAM(freopen)
RESTREAM(freopen64)
STAT(stat)
STAT(stat64)
OLD_STAT(__xstat)
OLD_STAT(__xstat64)
WRAP(int, access, (const char *path, int how), (path, how), NOTE('f', AT_FDCWD, path))
WRAP(void *, opendir, (const char *path), (path), NOTE('d', AT_FDCWD, path))
WRAP(char *, secure_getenv, (const char *name), (name), NOTE('v', 0, name))
WRAP(int, system, (const char *command), (command), RUNNING)
WRAP(void *, popen, (const char *command, const char *mode), (command, mode), RUNNING)
WRAP(int, fork, (void), (), RUNNING)
SPAWN(posix_spawn)
SPAWN(posix_spawnp)
WRAP(int, connect, (int socket, void *to, unsigned size), (socket, to, size), NOTE('u', 0, "uses the network"))

/* Allocators call getenv as they start, when dlsym is not yet safe. */
char *getenv(const char *name) {
  size_t length = strlen(name);
  NOTE('v', 0, name);
  for (char **entry = environ; entry && *entry; entry++)
    if (!strncmp(*entry, name, length) && (*entry)[length] == '=') return *entry + length + 1;
  return NULL;
}
