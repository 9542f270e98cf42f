/* Binds the kernels to the first version of each function that glibc has given a newer one since 2.28, so that a
 * wheel built on a new system loads on an old one. auditwheel names any function that is missing here.
 */
#if defined(__x86_64__)
#define FIRST_VERSION(name) __asm__(".symver " #name "," #name "@GLIBC_2.2.5");
#elif defined(__aarch64__)
#define FIRST_VERSION(name) __asm__(".symver " #name "," #name "@GLIBC_2.17");
#endif

FIRST_VERSION(pthread_create)
FIRST_VERSION(pthread_detach)
FIRST_VERSION(pthread_join)
FIRST_VERSION(pthread_mutex_trylock)
FIRST_VERSION(pthread_sigmask)
FIRST_VERSION(exp)
FIRST_VERSION(exp2)
FIRST_VERSION(hypot)
FIRST_VERSION(log)
FIRST_VERSION(log2)
FIRST_VERSION(pow)

/* The static C++ library asks this flag of glibc 2.32 whether it may skip locks. Zero says no. */
#ifdef __cplusplus
extern "C" {
__attribute__((weak, visibility("hidden"))) char __libc_single_threaded = 0;
}
#endif
