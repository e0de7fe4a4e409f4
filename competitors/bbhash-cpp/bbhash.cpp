// The authors' C++ BBHash as an outside program of phfbench, and a template for others.
// docs/adding-a-method.md defines the protocol.
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <fstream>
#include <string_view>
#include <vector>

#include <BooPHF.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

// A file of keys: a 64-bit count, then each key as a 32-bit length and its bytes.
struct KeyFile {
    std::vector<char> bytes;
    std::vector<std::string_view> keys;

    KeyFile() = default;
    explicit KeyFile(const char *path) {
        std::ifstream file;
        file.exceptions(std::ios::failbit);
        file.open(path, std::ios::binary | std::ios::ate);
        bytes.resize(file.tellg());
        file.seekg(0).read(bytes.data(), bytes.size());
        for (size_t offset = 8; offset < bytes.size(); offset += 4 + keys.back().size()) {
            uint32_t length;
            std::memcpy(&length, &bytes[offset], 4);
            keys.emplace_back(&bytes[offset + 4], length);
        }
    }
};

template <typename Work> double nanoseconds(Work work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count();
}

// BBHash rehashes its keys at every level, so it is at its best on 64-bit hashes of them.
static uint64_t hash(std::string_view key) { return XXH3_64bits(key.data(), key.size()); }

int main(int argc, char **argv) {
    if (argc == 2 && std::string_view(argv[1]) == "list") {
        std::puts("# library BBHash (C++)\n# citation Limasset, Rizk, Chikhi and Peterlongo, SEA 2017");
        std::puts("# hash XXH3\n# queries turns\ngamma=1\ngamma=1.5\ngamma=2\ngamma=5");
        return 0;
    }
    double gamma = 0;
    if (argc != 7 || std::sscanf(argv[2], "gamma=%lf", &gamma) != 1 || !(gamma >= 1 && gamma <= 100)) {
        std::fputs("expected `list`, or `run gamma=G KEYS QUERIES VALUES THREADS` with G from 1 to 100\n", stderr);
        return 2;
    }
    KeyFile input(argv[3]);
    const KeyFile queries(argv[4]);
    const size_t n = input.keys.size();

    using Function = boomphf::mphf<uint64_t, boomphf::SingleHashFunctor<uint64_t>>;
    Function *function = nullptr;
    const double build = nanoseconds([&] {
        std::vector<uint64_t> hashes(n);
        std::transform(input.keys.begin(), input.keys.end(), hashes.begin(), hash);
        // No temporary files and no progress bar. The hashes are in memory, so all may be copied.
        function = new Function(n, hashes, std::atoi(argv[6]), gamma, false, false, 1.0);
    });

    std::ofstream values(argv[5], std::ios::binary);
    for (const std::string_view key : input.keys) {
        const uint64_t value = function->lookup(hash(key));
        values.write(reinterpret_cast<const char *>(&value), sizeof value);
    }
    if (!values.flush()) return 1;

    // Answers the next `count` queries, round and round, and gives the time of one.
    size_t next = 0;
    const auto query = [&](size_t count) {
        return nanoseconds([&] {
            for (size_t left = count; left > 0; --left) {
                [[maybe_unused]] volatile uint64_t value = function->lookup(hash(queries.keys[next]));
                if (++next == queries.keys.size()) next = 0;
            }
        }) / count;
    };

    const unsigned long long bits = function->totalBitSize();
    std::printf("range %zu\nsize_bits %llu\nbuild_ns %.0f\n", n, bits, build);
    std::printf("query_ns %.3f\nready\n", query(queries.keys.size()));
    std::fflush(stdout);

    // The function now waits for its turns, and needs the keys no longer.
    input = KeyFile();
    for (size_t warming, timed; std::scanf(" turn %*s %zu %zu", &warming, &timed) == 2;) {
        query(warming);
        std::printf("turn_ns %.3f\n", query(timed));
        std::fflush(stdout);
    }
}
