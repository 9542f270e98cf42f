/* A process-wide pool of worker threads.
 *
 * Each task has a home thread, the caller's being number 0. Data that another core wrote last can take longer to fetch
 * than from memory, so tasks that share data should share a home. A thread that has run its own tasks, first to last,
 * takes others' from the end, so one that is descheduled delays nothing that it has not begun. Which thread runs a
 * task never affects its result.
 */
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>
#include <time.h>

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

/* A waiting thread spins for some 200 microseconds before it sleeps, since waking takes as long as many a task. */
enum { POOL_SPINS = 8000, POOL_MOST_THREADS = 256 };
/* Detection and presolve share the pool by turns. A wait for it is cut short, so that a time limit is still heeded. */
enum { POOL_PAUSE_NANOSECONDS = 20000, POOL_MOST_PAUSES = 1000 };
typedef void (*pool_task)(void *context, int task);

/* Thread t is home to task[start[t]] .. task[start[t + 1] - 1]. Without `start`, it is home to t, t + threads, ... */
typedef struct { const int *start, *task; } Homes;

static struct {
    pthread_mutex_t owner, lock;
    pthread_cond_t posted, finished;
    int workers;
    _Alignas(64) atomic_uint round;
    atomic_int threads, sleepers;
    pool_task task;
    void *context;
    Homes homes;
    _Alignas(64) atomic_int unfinished, is_awaited;
    struct { _Alignas(64) _Atomic uint64_t unclaimed; } queue[POOL_MOST_THREADS]; /* first << 32 | end */
} pool = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, PTHREAD_COND_INITIALIZER};

static _Thread_local int pool_at_hand = 1, pool_is_in_task;

/* A place in a home's queue, or -1. The round cannot end while a claim is open, so its description then holds still. */
static inline int pool_claim(int home, int from_end) {
    uint64_t left = atomic_load(&pool.queue[home].unclaimed), one_first = (uint64_t)1 << 32;
    while (left >> 32 < (uint32_t)left)
        if (atomic_compare_exchange_weak(&pool.queue[home].unclaimed, &left, from_end ? left - 1 : left + one_first))
            return from_end ? (uint32_t)left - 1 : left >> 32;
    return -1;
}

static void pool_drain(int own) {
    int threads = pool.threads, done = 0;
    for (int k = 0; k < threads && own < threads; k++)
        for (int home = (own + k) % threads, place; (place = pool_claim(home, k)) >= 0; done++) {
            Homes homes = pool.homes;
            pool.task(pool.context, homes.start ? homes.task[homes.start[home] + place] : home + place * pool.threads);
        }
    if (done && atomic_fetch_sub(&pool.unfinished, done) == done && pool.is_awaited) {
        pthread_mutex_lock(&pool.lock);
        pthread_cond_signal(&pool.finished);
        pthread_mutex_unlock(&pool.lock);
    }
}

static void *pool_work(void *argument) {
    int own = (int)(intptr_t)argument;
    flush_subnormals();
    pool_is_in_task = 1;
    for (;;) {
        unsigned seen = pool.round;
        pool_drain(own);
        for (int spin = 0; spin < POOL_SPINS && pool.round == seen && own < pool.threads; spin++) relax();
        if (pool.round != seen) continue;
        pthread_mutex_lock(&pool.lock);
        pool.sleepers++;
        while (pool.round == seen) pthread_cond_wait(&pool.posted, &pool.lock);
        pool.sleepers--;
        pthread_mutex_unlock(&pool.lock);
    }
    return NULL;
}

/* A forked child has none of the parent's threads. */
static void pool_forget(void) {
    pthread_mutex_init(&pool.owner, NULL);
    pthread_mutex_init(&pool.lock, NULL);
    pthread_cond_init(&pool.posted, NULL);
    pthread_cond_init(&pool.finished, NULL);
    pool.is_awaited = 0; /* one by one, since clang refuses a chain of assignments through an atomic */
    pool.sleepers = 0;
    pool.workers = 0;
    for (int home = 0; home < POOL_MOST_THREADS; home++) pool.queue[home].unclaimed = 0;
}

static void pool_start(void) { pthread_atfork(NULL, NULL, pool_forget); }

static void pool_hire(int wanted) {
    sigset_t all, previous;
    pthread_t thread;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &previous);
    while (pool.workers < wanted && !pthread_create(&thread, NULL, pool_work, (void *)(intptr_t)(pool.workers + 1))) {
        pthread_detach(thread);
        pool.workers++;
    }
    pthread_sigmask(SIG_SETMASK, &previous, NULL);
}

static void pool_share(pool_task task, void *context, int count, int threads, Homes homes) {
    if (pool.workers < threads - 1) pool_hire(threads - 1);
    pool.task = task, pool.context = context, pool.homes = homes;
    pool.threads = threads;
    pool.unfinished = count;
    for (int home = 0; home < threads; home++) {
        int own = homes.start ? homes.start[home + 1] - homes.start[home] : (count - home + threads - 1) / threads;
        atomic_store_explicit(&pool.queue[home].unclaimed, own, memory_order_release);
    }
    pool.round++;
    if (pool.sleepers) {
        pthread_mutex_lock(&pool.lock);
        pthread_cond_broadcast(&pool.posted);
        pthread_mutex_unlock(&pool.lock);
    }
    pool_is_in_task = 1;
    pool_drain(0);
    pool_is_in_task = 0;
    for (int spin = 0; spin < POOL_SPINS && pool.unfinished; spin++) relax();
    if (!pool.unfinished) return;
    pthread_mutex_lock(&pool.lock);
    pool.is_awaited = 1;
    while (pool.unfinished) pthread_cond_wait(&pool.finished, &pool.lock);
    pool.is_awaited = 0;
    pthread_mutex_unlock(&pool.lock);
}

/* While another thread holds the pool, its workers are worth a wait only if there are to be more than one. */
static int pool_acquire(int threads) {
    for (int pauses = 0; pthread_mutex_trylock(&pool.owner); pauses++) {
        if (threads == 2 || pauses == POOL_MOST_PAUSES) return 0;
        nanosleep(&(struct timespec){0, POOL_PAUSE_NANOSECONDS}, NULL);
    }
    return 1;
}

/* Runs task(context, 0 .. count - 1). Without the pool, the caller runs them all. */
static void pool_run(pool_task task, void *context, int count, int threads, const int *home_start, const int *at) {
    unsigned mode = flush_subnormals();
    Homes homes = {home_start, at};
    if (threads > POOL_MOST_THREADS) threads = POOL_MOST_THREADS, homes.start = NULL;
    if (!homes.start && threads > count) threads = count;
    if (threads > 1 && count > 1 && !pool_is_in_task && pool_acquire(threads)) {
        pool_share(task, context, count, threads, homes);
        pthread_mutex_unlock(&pool.owner);
    } else {
        for (int k = 0; k < count; k++) task(context, k);
    }
    restore_subnormals(mode);
}
