// The two hot loops of a network's kernels in 256 or 512 bits, where WebAssembly has 128. Each has
// its contract in core/learning/kinds/network/kernels/assembly. Both sides sum in the same order
// with fused multiply-adds, so they give the same bits.
#include <immintrin.h>
#include <stddef.h>
#include <stdint.h>

// The arguments of `multiply` in multiply.ts, and of `updateAndSum` in online.ts.
typedef struct {
  uint32_t rows, depth, panels, a, aRow, aStep, b, bStep, bPanel, start, c, cRow, cPanel;
} Product;
typedef struct {
  uint32_t inputs, panels, source, next, errors, outputs, weights, deltas;
  float rate, momentum, keep;
} Update;

// What JavaScript fills in before each call, after the memory's address.
typedef struct {
  char *memory;
  union { Product product; Update update; };
} Call;

#define PANEL 32
#define EACH(index, count) _Pragma("GCC unroll 8") for (size_t index = 0; index < count; index++)

// A tile that overhangs the matrix does its last row or panel again.
static inline size_t within(size_t index, size_t count) { return index < count ? index : count - 1; }

// Works through C in tiles of ROWS by two vectors, which stay in registers. A vector is SPAN panels.
#define MULTIPLY(Vector, SPAN, ROWS, load, store, splat, madd)                                  \
  char *const memory = call->memory;                                                            \
  const Product p = call->product;                                                              \
  for (size_t panel = 0; panel < p.panels; panel += 2 * SPAN) {                                 \
    size_t b[2 * SPAN], c[2 * SPAN];                                                            \
    EACH(at, 2 * SPAN) b[at] = within(panel + at, p.panels) * p.bPanel;                         \
    EACH(at, 2 * SPAN) c[at] = within(panel + at, p.panels) * p.cPanel;                         \
    for (size_t row = 0; row < p.rows; row += ROWS) {                                           \
      Vector low[ROWS], high[ROWS];                                                             \
      size_t a[ROWS];                                                                           \
      EACH(at, ROWS) {                                                                          \
        a[at] = within(row + at, p.rows) * p.aRow;                                              \
        low[at] = p.start ? load(memory + p.start, b) : splat(0);                               \
        high[at] = p.start ? load(memory + p.start, b + SPAN) : splat(0);                       \
      }                                                                                         \
      const char *left = memory + p.a, *right = memory + p.b;                                   \
      for (size_t steps = p.depth; steps > 0; steps--, left += p.aStep, right += p.bStep) {     \
        const Vector first = load(right, b), second = load(right, b + SPAN);                    \
        EACH(at, ROWS) {                                                                        \
          const Vector factor = splat(*(const float *)(left + a[at]));                          \
          low[at] = madd(factor, first, low[at]);                                               \
          high[at] = madd(factor, second, high[at]);                                            \
        }                                                                                       \
      }                                                                                         \
      EACH(at, ROWS) {                                                                          \
        char *to = memory + p.c + within(row + at, p.rows) * p.cRow;                            \
        store(to, c, low[at]);                                                                  \
        store(to, c + SPAN, high[at]);                                                          \
      }                                                                                         \
    }                                                                                           \
  }

#define NARROW __attribute__((target("avx2,fma")))
#define WIDE __attribute__((target("avx512f,avx512dq")))

NARROW static inline __m256 loadOne(const char *from, const size_t *panels) {
  return _mm256_loadu_ps((const float *)(from + panels[0]));
}

NARROW static inline void storeOne(char *to, const size_t *panels, __m256 value) {
  _mm256_storeu_ps((float *)(to + panels[0]), value);
}

NARROW static void multiplyNarrow(Call *call) {
  MULTIPLY(__m256, 1, 6, loadOne, storeOne, _mm256_set1_ps, _mm256_fmadd_ps)
}

WIDE static inline __m512 loadTwo(const char *from, const size_t *panels) {
  const __m512 low = _mm512_castps256_ps512(_mm256_loadu_ps((const float *)(from + panels[0])));
  return _mm512_insertf32x8(low, _mm256_loadu_ps((const float *)(from + panels[1])), 1);
}

WIDE static inline void storeTwo(char *to, const size_t *panels, __m512 value) {
  _mm256_storeu_ps((float *)(to + panels[0]), _mm512_castps512_ps256(value));
  _mm256_storeu_ps((float *)(to + panels[1]), _mm512_extractf32x8_ps(value, 1));
}

WIDE static void multiplyWide(Call *call) {
  MULTIPLY(__m512, 2, 8, loadTwo, storeTwo, _mm512_set1_ps, _mm512_fmadd_ps)
}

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
  if (__builtin_cpu_supports("avx512dq")) offer(env, exports, "multiplyWide", multiplyWideCallback);
  return exports;
}
