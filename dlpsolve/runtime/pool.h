/* A process-wide pool of worker threads.
 *
 * Tasks are claimed one at a time and the caller claims too, so a worker that is descheduled delays nothing that
 * it has not begun. Which thread runs a task never affects its result.
 */
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>

/* Fill decays along a chain until it is subnormal, where arithmetic can be a hundred times slower. */
#if defined(__x86_64__)
#include <xmmintrin.h>
static inline unsigned flush_subnormals(void) { unsigned old = _mm_getcsr(); _mm_setcsr(old | 0x8040); return old; }
static inline void restore_subnormals(unsigned old) { _mm_setcsr(old); }
static inline void relax(void) { _mm_pause(); }
#elif defined(__aarch64__)
enum { FLUSH_TO_ZERO = 1 << 24 }; /* the FZ bit of the register FPCR, which covers operands and results */
static inline void restore_subnormals(unsigned old) { __asm__ volatile("msr fpcr, %0" : : "r"((uint64_t)old) : "memory"); }
static inline unsigned flush_subnormals(void) {
    uint64_t old;
    __asm__ volatile("mrs %0, fpcr" : "=r"(old));
    restore_subnormals((unsigned)old | FLUSH_TO_ZERO);
    return (unsigned)old;
}
static inline void relax(void) { __asm__ volatile("yield" ::: "memory"); }
#else
static inline unsigned flush_subnormals(void) { return 0; }
static inline void restore_subnormals(unsigned old) { (void)old; }
static inline void relax(void) { __asm__ volatile("" ::: "memory"); }
#endif

enum { POOL_SPINS = 4000, POOL_MOST_WORKERS = 255 };
typedef void (*pool_task)(void *context, int task);

static struct {
    pthread_mutex_t owner, lock;
    pthread_cond_t posted, finished;
    pool_task task;
    void *context;
    int count, workers;
    atomic_int allowed, unclaimed, unfinished;
} pool = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, PTHREAD_COND_INITIALIZER};

static void pool_drain(void) {
    int left = atomic_load(&pool.unclaimed);
    while (left > 0) {
        if (!atomic_compare_exchange_weak(&pool.unclaimed, &left, left - 1)) continue;
        pool.task(pool.context, pool.count - left);
        if (atomic_fetch_sub(&pool.unfinished, 1) == 1) {
            pthread_mutex_lock(&pool.lock);
            pthread_cond_signal(&pool.finished);
            pthread_mutex_unlock(&pool.lock);
        }
        left = atomic_load(&pool.unclaimed);
    }
}

static inline int pool_has_work(int worker) { return atomic_load(&pool.unclaimed) > 0 && worker < pool.allowed; }

static void *pool_work(void *argument) {
    int worker = (int)(intptr_t)argument;
    flush_subnormals();
    for (;;) {
        for (int spin = 0; spin < POOL_SPINS && !pool_has_work(worker); spin++) relax();
        if (!pool_has_work(worker)) {
            pthread_mutex_lock(&pool.lock);
            while (!pool_has_work(worker)) pthread_cond_wait(&pool.posted, &pool.lock);
            pthread_mutex_unlock(&pool.lock);
        }
        pool_drain();
    }
    return NULL;
}

/* A forked child has none of the parent's threads. */
static void pool_forget(void) {
    pthread_mutex_init(&pool.owner, NULL);
    pthread_mutex_init(&pool.lock, NULL);
    pthread_cond_init(&pool.posted, NULL);
    pthread_cond_init(&pool.finished, NULL);
    pool.workers = 0;
    atomic_store(&pool.unclaimed, 0);
    atomic_store(&pool.unfinished, 0);
}

static void pool_start(void) { pthread_atfork(NULL, NULL, pool_forget); }

static void pool_hire(int wanted) {
    sigset_t all, previous;
    pthread_t thread;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &previous);
    while (pool.workers < wanted && !pthread_create(&thread, NULL, pool_work, (void *)(intptr_t)pool.workers)) {
        pthread_detach(thread);
        pool.workers++;
    }
    pthread_sigmask(SIG_SETMASK, &previous, NULL);
}

static void pool_share(pool_task task, void *context, int count, int helpers) {
    if (pool.workers < helpers) pool_hire(helpers);
    pool.task = task, pool.context = context, pool.count = count;
    atomic_store(&pool.allowed, helpers);
    atomic_store(&pool.unfinished, count);
    pthread_mutex_lock(&pool.lock);
    pool.unclaimed = count;
    pthread_cond_broadcast(&pool.posted);
    pthread_mutex_unlock(&pool.lock);
    pool_drain();
    for (int spin = 0; spin < POOL_SPINS && pool.unfinished; spin++) relax();
    pthread_mutex_lock(&pool.lock);
    while (pool.unfinished) pthread_cond_wait(&pool.finished, &pool.lock);
    pthread_mutex_unlock(&pool.lock);
}

/* Runs task(context, 0 .. count - 1). While another solve holds the pool, the caller runs them all. */
static void pool_run(pool_task task, void *context, int count, int threads) {
    unsigned mode = flush_subnormals();
    int helpers = (threads < count ? threads : count) - 1;
    if (helpers > 0 && !pthread_mutex_trylock(&pool.owner)) {
        pool_share(task, context, count, helpers < POOL_MOST_WORKERS ? helpers : POOL_MOST_WORKERS);
        pthread_mutex_unlock(&pool.owner);
    } else {
        for (int k = 0; k < count; k++) task(context, k);
    }
    restore_subnormals(mode);
}
