// The hot loops of a network's kernels in 256 or 512 bits, where WebAssembly has 128. Each has
// its contract in core/learning/kinds/network/kernels/assembly. Both sides sum in the same order
// with fused multiply-adds, so they give the same bits.
#include <immintrin.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The arguments of the functions in native.ts.
typedef struct {
  uint32_t rows, depth, panels, a, aRow, aStep, b, bStep, bPanel, start, c, cRow, cPanel, order;
} Product;
typedef struct {
  Product gradient;
  uint32_t weights, deltas, means, squares, averages, kept;
  float byRows, decay, forgetMean, forgetSquare, keep, rate, epsilon, averaging;
} Adam;
typedef struct {
  uint32_t inputs, panels, source, next, errors, outputs, weights, deltas;
  float rate, momentum, keep;
} Update;

// What JavaScript fills in before each call, after the memory's address.
typedef struct {
  char *memory;
  union { Product product; Adam adam; Update update; };
} Call;

#define PANEL 32
#define LINE 64
#define INLINE static inline __attribute__((always_inline))
#define EACH(index, count) _Pragma("GCC unroll 12") for (size_t index = 0; index < count; index++)

INLINE size_t least(size_t a, size_t b) { return a < b ? a : b; }
INLINE size_t pick(const uint32_t *order, size_t index) { return order ? order[index] : index; }
// A tile that overhangs the matrix does its last row or panel again.
INLINE size_t within(size_t index, size_t count) { return least(index, count - 1); }

#define NARROW __attribute__((target("avx2,fma,prfchw")))
#define WIDE __attribute__((target("avx2,fma,prfchw,avx512f,avx512dq")))

NARROW static inline __m256 loadOne(const char *from, const size_t *panels) {
  return _mm256_loadu_ps((const float *)(from + panels[0]));
}

NARROW static inline void storeOne(char *to, const size_t *panels, __m256 value) {
  _mm256_storeu_ps((float *)(to + panels[0]), value);
}

WIDE static inline __m512 loadTwo(const char *from, const size_t *panels) {
  const __m512 low = _mm512_castps256_ps512(_mm256_loadu_ps((const float *)(from + panels[0])));
  return _mm512_insertf32x8(low, _mm256_loadu_ps((const float *)(from + panels[1])), 1);
}

WIDE static inline void storeTwo(char *to, const size_t *panels, __m512 value) {
  _mm256_storeu_ps((float *)(to + panels[0]), _mm512_castps512_ps256(value));
  _mm256_storeu_ps((float *)(to + panels[1]), _mm512_extractf32x8_ps(value, 1));
}

// `step` in adam.ts, from `at` to `end` in the arrays of parameters.
NARROW INLINE void step(char *memory, const Adam *s, size_t at, size_t end) {
#define AT(array) (*(__m256 *)(memory + s->array + at))
#define ALL(field) _mm256_set1_ps(s->field)
  for (; at < end; at += PANEL) {
    __m256 gradient = _mm256_fmadd_ps(AT(weights), ALL(decay), AT(deltas) * ALL(byRows));
    if (s->kept) gradient *= AT(kept);
    const __m256 mean = _mm256_fmadd_ps(gradient - AT(means), ALL(forgetMean), AT(means));
    const __m256 square =
        _mm256_fmadd_ps(gradient * gradient - AT(squares), ALL(forgetSquare), AT(squares));
    const __m256 delta = mean * ALL(rate) / (_mm256_sqrt_ps(square) + ALL(epsilon));
    const __m256 weight = _mm256_fmadd_ps(AT(weights), ALL(keep), delta);
    AT(averages) = _mm256_fmadd_ps(weight - AT(averages), ALL(averaging), AT(averages));
    AT(means) = mean;
    AT(squares) = square;
    AT(deltas) = delta;
    AT(weights) = weight;
  }
}

// Asks to own what `step` will change in the next row of tiles: other cores have read the weights.
NARROW INLINE void fetchStep(char *memory, const Adam *s, size_t at, size_t size) {
  const uint32_t arrays[] = {s->weights, s->deltas, s->means, s->squares, s->averages};
  for (const size_t end = at + size; at < end; at += LINE)
    EACH(array, 5) __builtin_prefetch(memory + arrays[array] + at, 1);
}

// A tile of C is ROWS, or GRADIENT_ROWS, by two vectors, and stays in registers. A vector is SPAN
// panels. Reads that overhang `order` or a row of A end in the next array, and decide nothing.
#define KERNELS(Name, TARGET, Vector, SPAN, ROWS, GRADIENT_ROWS, load, store, splat, madd)         \
  TARGET INLINE void tile##Name(char *memory, const Product *p, size_t row, size_t panel,          \
                                bool isGradient) {                                                 \
    const uint32_t *order = p->order ? (uint32_t *)(memory + p->order) : NULL;                     \
    const size_t height = isGradient ? GRADIENT_ROWS : ROWS;                                       \
    size_t a[GRADIENT_ROWS], b[2 * SPAN], c[2 * SPAN];                                             \
    Vector low[GRADIENT_ROWS], high[GRADIENT_ROWS];                                                \
    EACH(at, 2 * SPAN) b[at] = within(panel + at, p->panels) * p->bPanel;                          \
    EACH(at, height) {                                                                             \
      a[at] = isGradient ? 4 * at : pick(order, within(row + at, p->rows)) * p->aRow;              \
      low[at] = p->start ? load(memory + p->start, b) : splat(0);                                  \
      high[at] = p->start ? load(memory + p->start, b + SPAN) : splat(0);                          \
    }                                                                                              \
    const char *const start = memory + p->a + (isGradient ? 4 * row : 0);                          \
    const char *right = memory + p->b, *ahead[8];                                                  \
    /* Each tile asks for a quarter of the rows that come next, perhaps in the next call. */       \
    const char *const quarter = start + panel / (2 * SPAN) % 4 * p->depth;                         \
    if (!isGradient) EACH(at, 8) ahead[at] = quarter + pick(order, row + ROWS + at) * p->aRow;     \
    for (size_t step = 0; step < p->depth; step++, right += isGradient ? p->bStep : PANEL) {       \
      const char *left = start + (isGradient ? pick(order, step) * p->aStep : 4 * step);           \
      __builtin_prefetch(isGradient ? left + LINE : ahead[step % 8] + step);                       \
      const Vector first = load(right, b), second = load(right, b + SPAN);                         \
      EACH(at, height) {                                                                           \
        const Vector factor = splat(*(const float *)(left + a[at]));                               \
        low[at] = madd(factor, first, low[at]);                                                    \
        high[at] = madd(factor, second, high[at]);                                                 \
      }                                                                                            \
    }                                                                                              \
    EACH(at, 2 * SPAN) c[at] = within(panel + at, p->panels) * p->cPanel;                          \
    EACH(at, height) if (row + at < p->rows) {                                                     \
      store(memory + p->c + (row + at) * p->cRow, c, low[at]);                                     \
      store(memory + p->c + (row + at) * p->cRow, c + SPAN, high[at]);                             \
    }                                                                                              \
  }                                                                                                \
                                                                                                   \
  TARGET static void multiply##Name(Call *call) {                                                  \
    const Product p = call->product;                                                               \
    for (size_t row = 0; row < p.rows; row += ROWS)                                                \
      for (size_t panel = 0; panel < p.panels; panel += 2 * SPAN)                                  \
        tile##Name(call->memory, &p, row, panel, false);                                           \
  }                                                                                                \
                                                                                                   \
  TARGET static void adam##Name(Call *call) {                                                      \
    char *const memory = call->memory;                                                             \
    const Adam s = call->adam;                                                                     \
    const Product p = s.gradient;                                                                  \
    for (size_t row = 0; row < p.rows; row += GRADIENT_ROWS) {                                     \
      const size_t size = least(GRADIENT_ROWS, p.rows - row) * PANEL;                              \
      for (size_t panel = 0; panel < p.panels; panel += 2 * SPAN) {                                \
        const size_t first = p.c - s.deltas + row * PANEL + panel * p.cPanel;                      \
        const size_t end = first + least(2 * SPAN, p.panels - panel) * p.cPanel;                   \
        for (size_t at = first; at < end; at += p.cPanel) fetchStep(memory, &s, at + size, size);  \
        tile##Name(memory, &p, row, panel, true);                                                  \
        for (size_t at = first; at < end; at += p.cPanel) step(memory, &s, at, at + size);         \
      }                                                                                            \
    }                                                                                              \
  }

KERNELS(Narrow, NARROW, __m256, 1, 6, 6, loadOne, storeOne, _mm256_set1_ps, _mm256_fmadd_ps)
KERNELS(Wide, WIDE, __m512, 2, 8, 12, loadTwo, storeTwo, _mm512_set1_ps, _mm512_fmadd_ps)

// Four panels at a time, since each sum waits for the one before it. All are read before any is
// written, so that a panel which is done again is still updated once.
NARROW static void updateAndSum(Call *call) {
  char *const memory = call->memory;
  const Update u = call->update;
  const float *source = (float *)(memory + u.source), *next = (float *)(memory + u.next);
  const __m256 momentum = _mm256_set1_ps(u.momentum), keep = _mm256_set1_ps(u.keep);
  for (size_t panel = 0; panel < u.panels; panel += 4) {
    size_t column[4], place[4];
    __m256 step[4], sum[4], delta[4], weight[4];
    EACH(at, 4) {
      column[at] = within(panel + at, u.panels) * PANEL;
      place[at] = column[at] * (u.inputs + 1);
      step[at] = loadOne(memory + u.errors, column + at) * _mm256_set1_ps(u.rate);
      sum[at] = _mm256_setzero_ps();
    }
    char *weights = memory + u.weights, *deltas = memory + u.deltas;
    for (size_t input = 0; input <= u.inputs; input++, weights += PANEL, deltas += PANEL) {
      // The bias is the weight of an input that is always 1.
      const __m256 now = _mm256_set1_ps(input < u.inputs ? source[input] : 1);
      const __m256 then = _mm256_set1_ps(input < u.inputs ? next[input] : 1);
      EACH(at, 4) {
        delta[at] = _mm256_fmadd_ps(loadOne(deltas, place + at), momentum, now * step[at]);
        weight[at] = _mm256_fmadd_ps(loadOne(weights, place + at), keep, delta[at]);
        sum[at] = _mm256_fmadd_ps(weight[at], then, sum[at]);
      }
      EACH(at, 4) storeOne(deltas, place + at, delta[at]);
      EACH(at, 4) storeOne(weights, place + at, weight[at]);
    }
    EACH(at, 4) storeOne(memory + u.outputs, column + at, sum[at]);
  }
}

// The few functions of Node-API that are used. Its ABI is stable, so no headers need be found.
typedef void *Handle;
typedef Handle Callback(Handle env, Handle info);
int napi_get_cb_info(Handle env, Handle info, size_t *count, Handle *args, Handle *self, void **data);
int napi_get_typedarray_info(Handle env, Handle array, int *type, size_t *length, void **data,
                             Handle *buffer, size_t *offset);
int napi_create_function(Handle env, const char *name, size_t length, Callback *body, void *data,
                         Handle *result);
int napi_set_named_property(Handle env, Handle object, const char *name, Handle value);

#define CALLBACK(kernel)                                      \
  static Handle kernel##Callback(Handle env, Handle info) {   \
    void *call;                                               \
    napi_get_cb_info(env, info, NULL, NULL, NULL, &call);     \
    kernel(call);                                             \
    return NULL;                                              \
  }
CALLBACK(multiplyNarrow)
CALLBACK(multiplyWide)
CALLBACK(adamNarrow)
CALLBACK(adamWide)
CALLBACK(updateAndSum)

// (memory: Uint8Array, call: Int32Array) gives a kernel without arguments: reading them through
// Node-API would take as long as a small layer. A shared memory never moves, even when it grows.
static Handle bind(Handle env, Handle info) {
  Handle args[2], bound = NULL;
  size_t count = 2;
  void *callback, *memory, *call;
  napi_get_cb_info(env, info, &count, args, NULL, &callback);
  if (napi_get_typedarray_info(env, args[0], NULL, NULL, &memory, NULL, NULL)) return NULL;
  if (napi_get_typedarray_info(env, args[1], NULL, NULL, &call, NULL, NULL)) return NULL;
  ((Call *)call)->memory = memory;
  napi_create_function(env, NULL, 0, callback, call, &bound);
  return bound;
}

static void offer(Handle env, Handle exports, const char *name, Callback *callback) {
  Handle function;
  if (napi_create_function(env, NULL, 0, bind, callback, &function)) return;
  napi_set_named_property(env, exports, name, function);
}

// Exports only what this processor can run.
Handle napi_register_module_v1(Handle env, Handle exports) {
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return exports;
  offer(env, exports, "updateAndSum", updateAndSumCallback);
  offer(env, exports, "multiply", multiplyNarrowCallback);
  offer(env, exports, "adam", adamNarrowCallback);
  if (!__builtin_cpu_supports("avx512dq")) return exports;
  offer(env, exports, "multiplyWide", multiplyWideCallback);
  offer(env, exports, "adamWide", adamWideCallback);
  return exports;
}
