// Prints the front of the model on standard input, solved by a private server.

#include <iostream>
#include <iterator>
#include <string>

#include "pareto/client/client.h"

namespace v1 = pareto::v1;

int main() {
  const auto client = pareto::Client::StartPrivateServer(PARETOD);
  if (!client.ok()) return 1;
  v1::SolveRequest request;
  request.mutable_file()->set_content(
      std::string(std::istreambuf_iterator<char>(std::cin), {}));
  const auto summary =
      client->Solve(request, [](const v1::SolveResponse& response) {
        if (!response.has_point()) return;
        const auto& values = response.point().objectives();
        std::cout << values[0] << ',' << values[1] << '\n';
      });
  return summary.ok() && summary->outcome() == v1::OUTCOME_COMPLETE ? 0 : 1;
}
