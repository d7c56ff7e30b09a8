// Numbers and records in words.

#ifndef PARETO_CLIENT_CLI_WORDING_H_
#define PARETO_CLIENT_CLI_WORDING_H_

#include <cstdint>
#include <string>

#include "pareto/v1/front.pb.h"

namespace pareto::cli {

// A whole number in full; any other as the shortest text that reads back as it.
std::string ExactNumber(double value);
void AppendExactNumber(double value, std::string& text);
// A whole number in full; any other to about `digits` significant digits.
std::string RoundedNumber(double value, int digits);

// "1 point" or "2 points". `many` is for a plural that takes more than an "s".
std::string Counted(int64_t count, const char* one, const char* many = "");
// Rounded up, so that it stays a true bound.
std::string Percentage(const v1::Gap& gap);

// "min cost", not yet made printable.
std::string TitleOf(const v1::ObjectiveLabel& objective);
// The model's, whether or not the stream reports them.
int64_t VariableCount(const v1::Header& header);

// OUTCOME_TIME_LIMIT becomes "time_limit", and no value or a newer one
// "unknown".
std::string EnumWord(const std::string& name);

// Whether the work came to its own end, so that more time would add nothing.
bool IsFinal(v1::Outcome outcome);

// Whether the point is anything but plainly efficient.
bool IsLabelled(const v1::Point& point);
// Such as "weakly efficient".
std::string DescribeEfficiency(v1::Efficiency efficiency);

// One line, without its end.
std::string DescribeModel(const v1::Header& header);
// Up to three lines, without the end of the last.
std::string DescribeProgress(const v1::Progress& progress);

// Whole lines.
std::string DescribeVerdict(const v1::Verdict& verdict);
std::string DescribeSketch(const v1::FrontSketch& sketch);

// A line for each.
std::string DescribeWarnings(
    const google::protobuf::RepeatedPtrField<std::string>& warnings);

}  // namespace pareto::cli

#endif  // PARETO_CLIENT_CLI_WORDING_H_
