#include "sim/rtl/artifact_cache.hpp"

#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/stat.h>

#include <array>
#include <ctime>
#include <future>

#include "tests/support/temp_dir.hpp"

namespace dicecache::test {
namespace {

using testing::UnorderedElementsAre;

class CompiledCache : public testing::Test {
 protected:
  using Path = std::filesystem::path;

  /// With the 32 digits that end it, an entry has 1,000 bytes.
  static Path make_file(const Path& scratch) {
    Descriptor::open(scratch / "made", O_WRONLY | O_CREAT).write(std::string(968, 'x'));
    return scratch / "made";
  }

  static void age(const Path& file, int days_since_writing, int days_since_reading) {
    const auto ago = [](std::time_t days) {
      return timespec{std::time(nullptr) - (days * 86400), 0};
    };
    const std::array<timespec, 2> times = {ago(days_since_reading), ago(days_since_writing)};
    ASSERT_EQ(utimensat(AT_FDCWD, file.c_str(), times.data(), AT_SYMLINK_NOFOLLOW), 0);
  }

  ArtifactCache cache(std::uint64_t most_bytes = 0) const { return {dir_.path(), most_bytes}; }

  Path add(const std::string& recipe, int days_ago) const {
    const ArtifactCache adder = cache();
    const Path entry = adder.use({recipe}, ".so");
    adder.provide(entry, make_file);
    age(entry, days_ago, days_ago);
    return entry;
  }

  /// As version 0.1.0 leaves one.
  Path add_released(const std::string& name, int days_since_reading) const {
    dir_.write(name + ".lock", "");
    const Path entry = dir_.write(name, std::string(1000, 'x'));
    age(entry, 100, days_since_reading);
    return entry;
  }

  TempDir dir_;
};

TEST_F(CompiledCache, PartsOfARecipeDoNotRunTogether) {
  EXPECT_EQ(cache().use({"ab", "c"}, ".so"), cache().use({"ab", "c"}, ".so"));
  EXPECT_NE(cache().use({"ab", "c"}, ".so"), cache().use({"a", "bc"}, ".so"));
}

TEST_F(CompiledCache, TheLeastRecentlyUsedGoUntilTheRestFit) {
  const Path used_again = add("a", 9);
  const Path oldest = add("b", 8);
  add("c", 7);
  const Path newer = add("d", 6);
  cache().use({"a"}, ".so");
  cache(4000).prune();
  EXPECT_TRUE(exists(oldest));
  cache(2999).prune();
  EXPECT_THAT(dir_.names(),
              UnorderedElementsAre(used_again.filename(), newer.filename(), "rtl-locks"));
  EXPECT_TRUE(ArtifactCache::is_intact(used_again));
}

TEST_F(CompiledCache, AnEntryInUseStaysUntilItsUserIsDone) {
  const Path entry = add("a", 9);
  const Path other = add("b", 1);
  {
    const ArtifactCache user = cache();
    user.use({"a"}, ".so");
    cache().prune();
    user.prune();
    EXPECT_TRUE(exists(entry));
    EXPECT_FALSE(exists(other));
  }
  cache().prune();
  EXPECT_FALSE(exists(entry));
}

TEST_F(CompiledCache, ABuildUnderWayStaysAndAKilledOneGoes) {
  const Path killed = cache().use({"killed"}, ".so").concat(".build");
  dir_.write(killed / "model.cc", "half");
  const ArtifactCache builder = cache();
  const Path entry = builder.use({"a"}, ".so");
  builder.provide(entry, [&](const Path& scratch) {
    const Path made = make_file(scratch);
    cache(1'000'000).prune();
    return made;
  });
  EXPECT_THAT(dir_.names(), UnorderedElementsAre(entry.filename(), "rtl-locks"));
}

TEST_F(CompiledCache, RivalsThatPruneAllTheyCanNeverLoseAnEntryInUse) {
  const auto work = [&] {
    int lost = 0;
    for (int turn = 0; turn < 200; ++turn) {
      const ArtifactCache user = cache();
      const Path entry = user.use({std::to_string(turn % 3)}, ".so");
      user.provide(entry, make_file);
      user.prune();
      lost += ArtifactCache::is_intact(entry) ? 0 : 1;
    }
    return lost;
  };
  auto first = std::async(std::launch::async, work);
  auto second = std::async(std::launch::async, work);
  EXPECT_EQ(work() + first.get() + second.get(), 0);
}

TEST_F(CompiledCache, EntriesOfTheReleaseGoUnlessItMayBeBuildingOrUsingThem) {
  add_released("0123456789abcdef.so", 30);
  add_released("1123456789abcdef.o", 30);
  add_released("2123456789abcdef.so", 1);
  dir_.write("3123456789abcdef.so.lock", "");
  dir_.write("3123456789abcdef.so.build/model.cc", "killed");
  const Descriptor building = Descriptor::open(dir_.write("4123456789abcdef.so.lock", ""), O_RDWR);
  ASSERT_TRUE(building.claim());
  dir_.write("4123456789abcdef.so.build/model.cc", "under way");
  cache(2000).prune();
  EXPECT_EQ(dir_.names().size(), 7U);
  cache().prune();
  EXPECT_THAT(dir_.names(), UnorderedElementsAre("2123456789abcdef.so", "2123456789abcdef.so.lock",
                                                 "4123456789abcdef.so.lock",
                                                 "4123456789abcdef.so.build", "rtl-locks"));
}

TEST_F(CompiledCache, OtherFilesAreNeitherCountedNorRemoved) {
  const std::string digits(32, 'a');
  const Path entry = add("a", 9);
  for (const std::string& name : std::vector<std::string>{
           "notes.txt", "notes.lock", "libmine.so", "0123456789abcdef.so", "mine.build/file",
           "rtl-" + digits + ".so.bak", "rtl-" + digits + "a.so", "rtl-" + digits + ".o/file"}) {
    age(dir_.write(name, std::string(5000, 'x')), 100, 100);
  }
  create_symlink(dir_.path() / "libmine.so", dir_.path() / ("rtl-" + digits + ".so"));
  create_directory_symlink(dir_.path() / "mine.build",
                           dir_.path() / ("rtl-" + digits + ".so.build"));
  const std::size_t files = dir_.names().size();
  cache(1000).prune();
  EXPECT_EQ(dir_.names().size(), files);
  cache().prune();
  EXPECT_FALSE(exists(entry));
  EXPECT_EQ(dir_.names().size(), files - 1);
  EXPECT_TRUE(exists(dir_.path() / "mine.build/file"));
}

}  // namespace
}  // namespace dicecache::test
