// PTHash on integers, called as its authors call it, with nothing of the harness. It speaks the protocol of outside
// programs, so one run can hold both ways.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <string_view>
#include <vector>

#include "pthash.hpp"
#define XXH_INLINE_ALL
#include <xxhash.h>

constexpr size_t BLOCK = 2048;

struct Xxh3 {
    using hash_type = pthash::hash64;
    static hash_type hash(uint64_t key, uint64_t seed) { return XXH3_64bits_withSeed(&key, sizeof key, seed); }
};

std::vector<uint64_t> read_integers(char const* path) {
    std::ifstream file(path, std::ios::binary);
    uint64_t count = 0;
    file.read(reinterpret_cast<char*>(&count), sizeof count);
    std::vector<uint64_t> keys(count);
    for (uint64_t& key : keys) file.ignore(4).read(reinterpret_cast<char*>(&key), sizeof key);
    return keys;
}

template <typename Work>
double nanoseconds(Work work) {
    auto const start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count();
}

template <typename Encoder>
int serve(double c, char** paths) {
    std::vector<uint64_t> const keys = read_integers(paths[0]);
    std::vector<uint64_t> const queries = read_integers(paths[1]);
    pthash::build_configuration config;
    config.c = c;
    config.alpha = 0.99;
    config.seed = 1234567890;
    config.minimal_output = true;
    config.verbose_output = false;
    pthash::single_phf<Xxh3, Encoder, true> function;
    double const build = nanoseconds([&] { function.build_in_internal_memory(keys.begin(), keys.size(), config); });

    std::ofstream values(paths[2], std::ios::binary);
    for (uint64_t const key : keys) {
        uint64_t const value = function(key);
        values.write(reinterpret_cast<char const*>(&value), sizeof value);
    }
    if (!values.flush()) return 1;

    // As in the harness, fetching the keys is not timed, and the median block counts.
    size_t next = 0;
    auto const query = [&](size_t count) {
        std::vector<double> times;
        do {
            if (next + BLOCK > queries.size()) next = 0;
            std::vector<uint64_t> const block(&queries[next], &queries[next] + BLOCK);
            next += BLOCK;
            times.push_back(nanoseconds([&] {
                for (uint64_t const key : block) essentials::do_not_optimize_away(function(key));
            }));
        } while (times.size() * BLOCK < count);
        std::sort(times.begin(), times.end());
        return times[times.size() / 2] / BLOCK;
    };
    std::printf("range %zu\nsize_bits %zu\nbuild_ns %.0f\n", keys.size(), function.num_bits(), build);
    std::printf("query_ns %.3f\nready\n", query(queries.size()));
    std::fflush(stdout);
    for (size_t warming, timed; std::scanf(" turn %*s %zu %zu", &warming, &timed) == 2;) {
        query(warming);
        std::printf("turn_ns %.3f\n", query(timed));
        std::fflush(stdout);
    }
    return 0;
}

int main(int argc, char** argv) {
    if (argc != 7) {
        std::puts("# keys integers\n# queries turns\ncc\nef");
        return 0;
    }
    if (std::string_view(argv[2]) == "cc") return serve<pthash::compact_compact>(7, argv + 3);
    return serve<pthash::elias_fano>(6, argv + 3);
}
