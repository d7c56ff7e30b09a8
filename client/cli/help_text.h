// What --help shows below the flags.

#ifndef PARETO_CLIENT_CLI_HELP_TEXT_H_
#define PARETO_CLIENT_CLI_HELP_TEXT_H_

namespace pareto::cli {

inline constexpr char kMainFooter[] = R"(Examples:
  pareto solve plan.lp                       every trade-off
  pareto sketch plan.lp                      a quick outline of them
  pareto pick plan.lp --weights=2,1          one that suits you
  pareto check plan.lp --solution=x=1,y=4    can this plan be bettered?
  pareto plot plan.lp -o front.html          see them in a browser
  pareto solve --help)";

inline constexpr char kSolveFooter[] = R"(Examples:
  pareto solve plan.lp                    the whole front, as a table
  pareto solve plan.lp --step=100,5       fewer points, spread over the front
  pareto solve plan.lp --time-limit=60    what can be proven in a minute
  pareto solve plan.lp --mip-gap=0.001    sooner, each point within 0.1%
  pareto solve plan.lp --variables='open*' report only those variables
  pareto solve plan.mps --objective=profit:max --objective=waste
  pareto solve plan.lp --at-most=cost=500 only that part of the front
  pareto solve plan.lp --all-solutions    also those that share a point
  pareto solve plan.lp -o front.csv       for a spreadsheet
  pareto solve profit.mps --add-minimize=waste
  pareto solve blend.vlp --facets --format=jsonl
  pareto solve plan.lp --resume=cut.jsonl -o front.jsonl
  pareto solve - --server=127.0.0.1:50051 < plan.lp

Every numbered point is final. Ctrl-C keeps them, adds the best candidates
(feasible but unproven), and ends with a summary.

Exit codes: 0 complete, 1 failed, 2 bad input, 3 infeasible, 4 unbounded,
5 time limit, 6 no server, 7 cannot write, 8 past a limit or server busy,
9 access denied, 128 + N stopped by signal N.)";

inline constexpr char kMergeFooter[] = R"(Examples:
  pareto solve plan.lp --shard=0/2 -o 0.jsonl
  pareto solve plan.lp --shard=1/2 -o 1.jsonl
  pareto merge 0.jsonl 1.jsonl
  pareto merge front.jsonl -o front.csv

A missing, repeated, unfinished or foreign shard is an error, with exit code 2.)";

inline constexpr char kPlotFooter[] = R"(Examples:
  pareto plot plan.lp -o front.html --time-limit=60
  pareto solve plan.lp -o front.jsonl
  pareto plot front.jsonl -o front.html
  pareto plot front.jsonl -o front.html --title="Plan for 2030" --unit=cost=EUR
  pareto merge 0.jsonl 1.jsonl --format=jsonl | pareto plot - > front.html

The page needs no network. All flags but --output, --title and --unit are for
solving a model.)";

inline constexpr char kConvertFooter[] = R"(Examples:
  pareto convert plan.mof.json plan.lp
  pareto convert plan.lp plan.mps.gz
  pareto convert profit.lp both.lp --add-minimize=waste
  pareto convert plan.vlp - --to=json

The new file has the same front. If anything fails, OUT is left as it was.)";

inline constexpr char kCheckFooter[] = R"(Examples:
  pareto check plan.lp --solution=x=1,y=0.5
  pareto check plan.lp --solution=x=1,y=0.5 --epsilon=10,0.1
  pareto check revised.lp --solution-from=picked.jsonl

The verdict is efficient, weakly efficient, dominated or infeasible, and the
exit code is 0 for each. A solution that is beaten is shown with an efficient
one that beats it.)";

inline constexpr char kRankFooter[] = R"(Examples:
  pareto rank plan.lp --maximize="4 x1 + 5 x2" --limit=10
  pareto rank plan.lp --minimize=overtime --format=jsonl

The objectives and the criterion must use integer variables only.)";

inline constexpr char kOptimizeFooter[] = R"(Examples:
  pareto optimize plan.lp --maximize="4 x1 + 5 x2"
  pareto optimize plan.lp --maximize=cost    an objective's worst efficient value

The model must have no integer variables, or only those in its objectives.)";

inline constexpr char kPickFooter[] = R"(Examples:
  pareto pick plan.lp                        by the priorities in the file
  pareto pick plan.lp --weights=2,1          the best weighted sum
  pareto pick plan.lp --weights=cost=2,risk=1 --scale-by-ranges
  pareto pick plan.lp --order=risk --at-most=cost=500
  pareto pick plan.lp --order=cost,risk --relative-tolerance=0.05
  pareto pick plan.lp --reference=500,3 --weights=1,100

Lists follow the order of the objectives. A weight is never negative, whether
its objective is minimised or maximised.)";

inline constexpr char kSketchFooter[] = R"(Examples:
  pareto sketch plan.lp
  pareto sketch plan.lp --near=500,3,20 --points=10
  pareto sketch plan.lp --exact-nadir --points=0

Points on the fitted surface are estimates. Give one to --near for real ones.)";

inline constexpr char kHealthFooter[] = R"(Examples:
  pareto health --server=127.0.0.1:50051)";

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_HELP_TEXT_H_
