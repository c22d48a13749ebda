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
#define AHEAD 8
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

#define AT(array) (*(Cells *)(memory + s->array + at))

// Another core's cache answers slowly, and to few requests at once, so each step of a sum asks
// ahead for a line or two. Reads that overhang `order` or a row end in the next array, and decide nothing.
// A tile of C is ROWS, or GRADIENT_ROWS, by two vectors, and stays in registers. A vector is SPAN panels.
#define KERNELS(Name, TARGET, Vector, SPAN, ROWS, GRADIENT_ROWS, load, store, splat, madd, root)   \
  TARGET INLINE void tile##Name(char *memory, const Product *p, size_t row, size_t panel) {        \
    const uint32_t *order = p->order ? (uint32_t *)(memory + p->order) : NULL;                     \
    size_t a[ROWS], b[2 * SPAN], c[2 * SPAN];                                                      \
    Vector low[ROWS], high[ROWS];                                                                  \
    EACH(at, 2 * SPAN) b[at] = within(panel + at, p->panels) * p->bPanel;                          \
    EACH(at, ROWS) {                                                                               \
      a[at] = pick(order, within(row + at, p->rows)) * p->aRow;                                    \
      low[at] = p->start ? load(memory + p->start, b) : splat(0);                                  \
      high[at] = p->start ? load(memory + p->start, b + SPAN) : splat(0);                          \
    }                                                                                              \
    const char *const start = memory + p->a, *right = memory + p->b, *ahead[8];                    \
    /* Each tile asks for a quarter of the rows that come next, perhaps in the next call. */       \
    const char *const quarter = start + panel / (2 * SPAN) % 4 * p->depth;                         \
    EACH(at, 8) ahead[at] = quarter + pick(order, row + ROWS + at) * p->aRow;                      \
    for (size_t step = 0; step < p->depth; step++, right += PANEL) {                               \
      __builtin_prefetch(ahead[step % 8] + step);                                                  \
      const Vector first = load(right, b), second = load(right, b + SPAN);                         \
      EACH(at, ROWS) {                                                                             \
        const Vector factor = splat(*(const float *)(start + 4 * step + a[at]));                   \
        low[at] = madd(factor, first, low[at]);                                                    \
        high[at] = madd(factor, second, high[at]);                                                 \
      }                                                                                            \
    }                                                                                              \
    EACH(at, 2 * SPAN) c[at] = within(panel + at, p->panels) * p->cPanel;                          \
    EACH(at, ROWS) if (row + at < p->rows) {                                                       \
      store(memory + p->c + (row + at) * p->cRow, c, low[at]);                                     \
      store(memory + p->c + (row + at) * p->cRow, c + SPAN, high[at]);                             \
    }                                                                                              \
  }                                                                                                \
                                                                                                   \
  TARGET static void multiply##Name(Call *call) {                                                  \
    const Product p = call->product;                                                               \
    for (size_t row = 0; row < p.rows; row += ROWS)                                                \
      for (size_t panel = 0; panel < p.panels; panel += 2 * SPAN)                                  \
        tile##Name(call->memory, &p, row, panel);                                                  \
  }                                                                                                \
                                                                                                   \
  /* Leaves a tile in `sums`, a panel after another, and asks to own the `lines` after `base`. */  \
  TARGET INLINE void gradient##Name(char *memory, const Product *p, size_t row, size_t panel,      \
                                    char *sums, char *base, const size_t *lines, size_t count) {   \
    const uint32_t *order = p->order ? (uint32_t *)(memory + p->order) : NULL;                     \
    const char *const start = memory + p->a + 4 * row, *right = memory + p->b + panel * PANEL;     \
    Vector low[GRADIENT_ROWS], high[GRADIENT_ROWS];                                                \
    EACH(at, GRADIENT_ROWS) low[at] = high[at] = splat(0);                                         \
    for (size_t line = p->depth; line < count; line++) __builtin_prefetch(base + lines[line], 1);  \
    for (size_t step = 0; step < p->depth; step++, right += p->bStep) {                            \
      const float *left = (const float *)(start + pick(order, step) * p->aStep);                   \
      if (step < count) __builtin_prefetch(base + lines[step], 1);                                 \
      __builtin_prefetch(start + pick(order, step + AHEAD) * p->aStep + 4 * GRADIENT_ROWS - 1);    \
      __builtin_prefetch(left + 2 * GRADIENT_ROWS - 1, 0, 2);                                      \
      EACH(at, SPAN) __builtin_prefetch(right + AHEAD * p->bStep + PANEL + at * LINE);             \
      const Vector first = ((Vector##_u *)right)[0], second = ((Vector##_u *)right)[1];            \
      EACH(at, GRADIENT_ROWS) {                                                                    \
        low[at] = madd(splat(left[at]), first, low[at]);                                           \
        high[at] = madd(splat(left[at]), second, high[at]);                                        \
      }                                                                                            \
    }                                                                                              \
    size_t c[2 * SPAN];                                                                            \
    EACH(at, 2 * SPAN) c[at] = at * GRADIENT_ROWS * PANEL;                                         \
    EACH(at, GRADIENT_ROWS) {                                                                      \
      store(sums + at * PANEL, c, low[at]);                                                        \
      store(sums + at * PANEL, c + SPAN, high[at]);                                                \
    }                                                                                              \
  }                                                                                                \
                                                                                                   \
  /* `step` in adam.ts, for the vector `at` in the arrays of parameters. */                        \
  TARGET INLINE void step##Name(char *memory, const Adam *s, size_t at, const char *sums) {        \
    typedef Vector##_u Cells;                                                                      \
    Vector gradient = madd(AT(weights), splat(s->decay), *(Cells *)sums * s->byRows);              \
    if (s->kept) gradient *= AT(kept);                                                             \
    const Vector mean = madd(gradient - AT(means), splat(s->forgetMean), AT(means));               \
    const Vector square =                                                                          \
        madd(gradient * gradient - AT(squares), splat(s->forgetSquare), AT(squares));              \
    const Vector delta = mean * s->rate / (root(square) + s->epsilon);                             \
    const Vector weight = madd(AT(weights), splat(s->keep), delta);                                \
    AT(averages) = madd(weight - AT(averages), splat(s->averaging), AT(averages));                 \
    AT(means) = mean;                                                                              \
    AT(squares) = square;                                                                          \
    AT(deltas) = delta;                                                                            \
    AT(weights) = weight;                                                                          \
  }                                                                                                \
                                                                                                   \
  TARGET static void adam##Name(Call *call) {                                                      \
    char *const memory = call->memory;                                                             \
    const Adam s = call->adam;                                                                     \
    const Product p = s.gradient;                                                                  \
    const uint32_t arrays[] = {s.weights, s.deltas, s.means, s.squares, s.averages};               \
    _Alignas(LINE) char sums[2 * SPAN][GRADIENT_ROWS * PANEL];                                     \
    size_t lines[5 * SPAN * GRADIENT_ROWS], count = 0;                                             \
    for (size_t at = PANEL; at < GRADIENT_ROWS * PANEL; at += LINE)                                \
      EACH(panel, 2 * SPAN) EACH(array, 5) lines[count++] = arrays[array] + panel * p.cPanel + at; \
    for (size_t row = 0; row < p.rows; row += GRADIENT_ROWS) {                                     \
      const size_t size = least(GRADIENT_ROWS, p.rows - row) * PANEL;                              \
      for (size_t panel = 0; panel < p.panels; panel += 2 * SPAN) {                                \
        size_t first = p.c - s.deltas + row * PANEL + panel * p.cPanel;                            \
        gradient##Name(memory, &p, row, panel, sums[0], memory + first, lines, count);             \
        for (size_t in = 0; in < least(2 * SPAN, p.panels - panel); in++, first += p.cPanel) {     \
          size_t at = 0;                                                                           \
          for (; at + sizeof(Vector) <= size; at += sizeof(Vector))                                \
            step##Name(memory, &s, first + at, sums[in] + at);                                     \
          if (at < size) stepNarrow(memory, &s, first + at, sums[in] + at);                        \
        }                                                                                          \
      }                                                                                            \
    }                                                                                              \
  }

KERNELS(Narrow, NARROW, __m256, 1, 6, 6, loadOne, storeOne, _mm256_set1_ps, _mm256_fmadd_ps,
        _mm256_sqrt_ps)
KERNELS(Wide, WIDE, __m512, 2, 8, 12, loadTwo, storeTwo, _mm512_set1_ps, _mm512_fmadd_ps,
        _mm512_sqrt_ps)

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
