#include "sim/sweep/output/result_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <utility>

#include "hw/base/spec.hpp"
#include "hw/policy/registry.hpp"
#include "sim/analysis/policy_facts.hpp"
#include "sim/io/output_file.hpp"
#include "sim/io/scratch_folder.hpp"
#include "sim/report/json_document.hpp"
#include "sim/report/json_report.hpp"
#include "sim/report/levels/level_json.hpp"
#include "sim/sweep/output/csv.hpp"
#include "sim/sweep/page/page.hpp"

namespace dicecache {
namespace {

/// More would stall a browser.
constexpr std::uint64_t kMostPointsInPage = 100'000;

class BufferedFile {
 public:
  explicit BufferedFile(const std::filesystem::path& target) : file_(target) {}

  void write(std::string_view text) {
    constexpr std::size_t kBlockBytes = std::size_t{1} << 16U;
    buffer_ += text;
    if (buffer_.size() >= kBlockBytes) {
      flush();
    }
  }

  OutputFile& flush() {
    file_.write(buffer_);
    buffer_.clear();
    return file_;
  }

 private:
  OutputFile file_;
  std::string buffer_;
};

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

/// So that no text can end the page's script element.
std::string for_page(const Json& value) {
  std::string text;
  for (const char letter : one_line(value)) {
    text += letter == '<' ? std::string("\\u003c") : std::string(1, letter);
  }
  return text;
}

Json pair_json(const Grid& grid, const InputCachePair& pair) {
  const CacheConfig& cache = grid.cache_of(pair).config;
  return {{"trace", grid.input_of(pair).name},
          {"size", cache.size_bytes()},
          {"sets", cache.sets},
          {"ways", cache.ways},
          {"line", cache.line_bytes}};
}

Json row_json(const Grid& grid, const GridRun& run, const RunResult& result) {
  Json row = pair_json(grid, *run.pair);
  row["rng"] = run.design->rng.spelling();
  row.update(result_json(grid.request_for(run), result));
  return row;
}

/// The keys of the grid's fullest row.
std::vector<std::string> csv_columns(const Grid& grid, bool has_instructions) {
  RunResult sample;
  sample.timing = grid.common.engine != Engine::kFast ? std::optional(Timing{}) : std::nullopt;
  sample.classes = grid.common.classify ? std::optional(MissClasses{}) : std::nullopt;
  sample.instructions = has_instructions ? std::optional<std::uint64_t>(1) : std::nullopt;
  Design design{};
  for (const SweepCache& cache : grid.caches) {
    if (const auto guarded = std::ranges::find_if(cache.designs, is_guarded, &Design::policy);
        guarded != cache.designs.end()) {
      sample.policy = design.policy = guarded->policy;
    }
  }
  sample.levels.resize(grid.common.hierarchy.all_levels({}).size());
  Json row = row_json(grid, {grid.pairs.data(), &design, 0}, sample);
  flatten_levels_json(row);
  std::vector<std::string> columns;
  for (const auto& member : row.items()) {
    columns.push_back(member.key());
  }
  return columns;
}

Json design_json(const Point* point) {
  return point == nullptr
             ? Json()
             : Json{{"policy", point->design->policy}, {"rng", point->design->rng.spelling()}};
}

Json worst_case_json(const WorstCase& worst) {
  return {{"ratio", worst.ratio.empty() ? Json() : Json(worst.ratio)},
          {"value", or_null(worst.value())},
          {"exact", worst.exact},
          {"source", worst.source_name()}};
}

Json point_json(const Point& point, unsigned ways) {
  const Design& design = *point.design;
  Json json = design_json(&point);
  json["family"] = Spec(design.policy).name();
  json["bookmarks"] = or_null(bookmarks_in(design.policy, ways));
  json["randomized"] = design.randomized;
  json["seeds"] = point.misses.samples;
  json["accesses"] = point.accesses;
  json["misses"] = point.misses.mean;
  json["miss_rate"] = point.rate_of(point.misses.mean);
  json["miss_rate_interval"] =
      point.misses_interval ? Json(point.rate_of(*point.misses_interval)) : Json();
  json["miss_rate_min"] = point.rate_of(static_cast<double>(point.fewest_misses));
  json["miss_rate_max"] = point.rate_of(static_cast<double>(point.most_misses));
  add_mpki_json(point.misses.mean, point.instructions, json);
  json["misses_over_opt"] = or_null(point.misses_over_opt);
  json["miss_cost"] = point.miss_cost.mean;
  json["cost_over_opt"] = or_null(point.cost_over_opt);
  json["state_bits_per_set"] = design.state_bits_per_set;
  json["state_bits_shared"] = design.state_bits_shared;
  json["state_bits"] = design.state_bits;
  json["caveats"] = point.caveats;
  json["random_bits_per_miss"] = point.random_bits_per_miss;
  json["worst_case"] = worst_case_json(point.worst_case);
  json["synthesis"] = point.cost ? Json{{"luts", point.cost->luts},
                                        {"flip_flops", point.cost->flip_flops},
                                        {"gate_equivalents", or_null(point.cost->gate_equivalents)},
                                        {"fmax_mhz", or_null(point.cost->fmax_mhz)}}
                                 : Json();
  if (point.hierarchy) {
    add_figures_json(*point.hierarchy, json);
  }
  return json;
}

Json results_head(const Grid& grid, const Budget& budget) {
  Json cache = cache_json(grid.common);
  for (const char* varying : {"size", "sets", "ways", "line", "rng"}) {
    cache.erase(varying);
  }
  const std::string refs = ref_filter_name(grid.inputs.front().source.refs);
  Json head = {{"cache", cache}, {"source", {{"refs", refs}, {"warmup", grid.common.warmup}}}};
  for (const SweepInput& input : grid.inputs) {
    add_cut_json(TraceCut::of(input.source), head["source"]);
    add_options_json(values_of(grid.extra_parameters, {grid.common, input.source}), head);
  }
  head.update({{"max_state_bits", or_null(budget.state_bits)},
               {"max_random_bits", or_null(budget.random_bits)},
               {"skipped", skipped_json(grid)}});
  return head;
}

Json page_head(const Grid& grid, const SweepOrigin& origin, const Budget& budget) {
  const std::uint64_t points = grid.count_runs() / grid.common.seeds;
  return {{"version", origin.version},
          {"config_file", origin.config_file},
          {"config", origin.config},
          {"options", origin.options},
          {"max_state_bits", or_null(budget.state_bits)},
          {"max_random_bits", or_null(budget.random_bits)},
          {"runs", grid.count_runs()},
          {"points_left_out", points - std::min(points, kMostPointsInPage)},
          {"skipped", skipped_json(grid)}};
}

}  // namespace

struct ResultFiles::Parts {
  Parts(const SweepFolder& folder, const Grid& of_grid, bool has_instructions)
      : grid(&of_grid),
        columns(csv_columns(of_grid, has_instructions)),
        csv(folder.csv()),
        json(folder.json()),
        page(folder.page()) {}

  const Grid* grid;
  std::vector<std::string> columns;
  BufferedFile csv;
  BufferedFile json;
  BufferedFile page;
  JsonListFrame json_frame;
  JsonListFrame page_frame{for_page};
  /// These follow the results in their file, and wait here until those are all written.
  ScratchFolder scratch;
  BufferedFile summaries{scratch.path() / "summaries"};
  JsonListFrame summaries_frame;
  std::uint64_t points_in_page = 0;
};

ResultFiles::ResultFiles(const SweepFolder& folder, const Grid& grid, const SweepOrigin& origin,
                         const Budget& budget, bool has_instructions)
    : parts_(std::make_unique<Parts>(folder, grid, has_instructions)) {
  parts_->csv.write(join(parts_->columns, ",") + "\n");
  parts_->json.write(parts_->json_frame.open(results_head(grid, budget), "results"));
  parts_->page.write(page_before_data());
  parts_->page.write(parts_->page_frame.open(page_head(grid, origin, budget), "points"));
}

ResultFiles::~ResultFiles() = default;

void ResultFiles::add_run(const GridRun& run, const RunResult& result) {
  Json row = row_json(*parts_->grid, run, result);
  parts_->json.write(parts_->json_frame.item(row));
  flatten_levels_json(row);
  // Through JSON, which replaces bytes that are not UTF-8: pandas refuses a file that has any.
  row["trace"] = path_as_text(Json::parse(one_line(row["trace"])));
  std::vector<std::string> fields;
  for (const std::string& column : parts_->columns) {
    const Json& value = row[column];
    fields.push_back(value.is_number()
                         ? value.dump()
                         : csv_field(value.is_null() ? "" : value.get<std::string>()));
  }
  parts_->csv.write(join(fields, ",") + "\n");
}

void ResultFiles::add_pair(const InputCachePair& pair, std::span<const Point> points,
                           const Recommendation& advice) {
  const Json place = pair_json(*parts_->grid, pair);
  Json summary = place;
  summary["fewest_misses"] = design_json(advice.fewest_misses);
  summary["within_noise"] = Json::array();
  for (const Point* rival : advice.within_noise) {
    summary["within_noise"].push_back(design_json(rival));
  }
  summary["lacks_seeds"] = advice.lacks_seeds;
  summary["best_guarantee"] = design_json(advice.best_guarantee);
  summary["designs"] = Json::array();
  for (const Point& point : points) {
    const Json design = point_json(point, parts_->grid->cache_of(pair).config.ways);
    summary["designs"].push_back(design);
    if (parts_->points_in_page++ < kMostPointsInPage) {
      Json placed = place;
      placed.update(design);
      parts_->page.write(parts_->page_frame.item(placed));
    }
  }
  parts_->summaries.write(parts_->summaries_frame.item(summary));
}

void ResultFiles::commit() {
  parts_->summaries.flush().commit();
  parts_->json.write(parts_->json_frame.next_list("summaries"));
  parts_->json.flush().append_file(parts_->scratch.path() / "summaries");
  parts_->json.write(JsonListFrame::close());
  parts_->page.write(JsonListFrame::close());
  parts_->page.write(page_after_data());
  // All are written before any appears, so that a full disk leaves no mixture of old and new.
  for (OutputFile* file : {&parts_->csv.flush(), &parts_->json.flush(), &parts_->page.flush()}) {
    file->commit();
  }
}

Json skipped_json(const Grid& grid) {
  Json list = Json::array();
  for (const Skipped& skipped : grid.skipped) {
    list.push_back({{"what", skipped.what}, {"reason", skipped.reason}});
  }
  return list;
}

}  // namespace dicecache
