/** Replaces the lower triangle of a positive definite matrix, stored by rows, by its Cholesky factor. */
export function factor(matrix: Float64Array, size: number): void {
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      const own = row * size;
      const other = column * size;
      let left = matrix[own + column];
      for (let at = 0; at < column; at++) left -= matrix[own + at] * matrix[other + at];
      matrix[own + column] =
        column < row ? left / matrix[other + column] : Math.sqrt(Math.max(left, 1e-12));
    }
  }
}

/** Divides every `step`th of `values`, in place, by the matrix whose factor is given. */
export function divideByFactored(
  lower: Float64Array,
  size: number,
  values: Float64Array,
  step = 1,
): void {
  for (let row = 0; row < size; row++) {
    let left = values[row * step];
    for (let at = 0; at < row; at++) left -= lower[row * size + at] * values[at * step];
    values[row * step] = left / lower[row * (size + 1)];
  }
  for (let row = size - 1; row >= 0; row--) {
    const value = (values[row * step] /= lower[row * (size + 1)]);
    for (let at = 0; at < row; at++) values[at * step] -= lower[row * size + at] * value;
  }
}
