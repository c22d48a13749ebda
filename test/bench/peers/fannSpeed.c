// Usage: fannSpeed INPUTS HIDDEN OUTPUTS ROWS EPOCHS. Prints the rows a second of online training.
#include <floatfann.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int count, char **args) {
  if (count != 6) return 2;
  int inputs = atoi(args[1]), hidden = atoi(args[2]), outputs = atoi(args[3]);
  int rows = atoi(args[4]), epochs = atoi(args[5]);
  struct fann_train_data *data = fann_create_train(rows, inputs, outputs);
  for (int row = 0; row < rows; row++) {
    for (int input = 0; input < inputs; input++) data->input[row][input] = (drand48() - 0.5) * 3.46;
    int class = (data->input[row][0] / 3.46 + 0.5) * outputs;
    for (int output = 0; output < outputs; output++) data->output[row][output] = output == class;
  }
  struct fann *network = fann_create_standard(3, inputs, hidden, outputs);
  fann_set_training_algorithm(network, FANN_TRAIN_INCREMENTAL);
  fann_set_train_error_function(network, FANN_ERRORFUNC_LINEAR);
  fann_set_activation_function_hidden(network, FANN_SIGMOID);
  fann_set_activation_function_output(network, FANN_SIGMOID);
  fann_set_learning_rate(network, 0.2);
  fann_set_learning_momentum(network, 0.7);
  fann_randomize_weights(network, -0.5, 0.5);
  double start = now();
  for (int epoch = 0; epoch < epochs; epoch++) fann_train_epoch(network, data);
  printf("%f\n", (double)rows * epochs / (now() - start));
  return 0;
}
