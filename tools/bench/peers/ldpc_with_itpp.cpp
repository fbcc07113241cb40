// Decodes blocks with IT++, and prints its block errors and CPU seconds as JSON. Arguments: FOLDER K ITERATIONS.
// The folder has `checks` (the size of H, then where its ones are), `llrs` (float64) and `messages` (a byte to a bit).
#include <ctime>
#include <fstream>
#include <itpp/itcomm.h>

int main(int, char **argv) {
  const std::string folder = argv[1];
  std::ifstream checks(folder + "/checks"), llrs(folder + "/llrs"), messages(folder + "/messages");
  int rows, columns;
  checks >> rows >> columns;
  itpp::LDPC_Parity parity(rows, columns);
  for (int row, column; checks >> row >> column;) parity.set(row, column, 1);
  itpp::LDPC_Code code(&parity, nullptr, false);
  code.set_exit_conditions(std::stoi(argv[3]));

  itpp::vec received(columns);
  itpp::QLLRvec beliefs;
  std::vector<char> message(std::stoi(argv[2]));
  int errors = 0;
  std::clock_t ticks = 0;
  while (llrs.read(reinterpret_cast<char *>(received._data()), 8 * columns)) {
    const itpp::QLLRvec rounded = code.get_llrcalc().to_qllr(received);
    const std::clock_t start = std::clock();
    code.bp_decode(rounded, beliefs);
    ticks += std::clock() - start;
    messages.read(message.data(), message.size());
    bool isWrong = false;
    for (size_t i = 0; i < message.size(); i++) isWrong |= (beliefs[i] < 0) != message[i];
    errors += isWrong;
  }
  std::cout << "{\"errors\":" << errors << ",\"seconds\":" << double(ticks) / CLOCKS_PER_SEC << "}\n";
}
