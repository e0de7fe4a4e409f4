// PTHash's templates behind a few C functions. Keys are hashed in Rust.
#include <cstdio>
#include <memory>
#include <stdexcept>

#include "pthash.hpp"

// Each of these three has its twin in Rust.
struct Form {
    uint8_t encoder;
    bool is_minimal;
    bool has_parts;
};

struct Settings {
    double alpha;
    double c;
    uint64_t partitions;
    uint64_t threads;
    uint64_t seed;
};

struct Facts {
    uint64_t (*position)(void const* table, uint64_t hash);
    void const* table;
    uint64_t range;
    uint64_t bits;
};

namespace {

struct Hashed {
    using hash_type = pthash::hash64;
};
static_assert(sizeof(pthash::hash64) == sizeof(uint64_t));

struct Function {
    virtual ~Function() = default;
    virtual void build(pthash::hash64 const* hashes, uint64_t count, pthash::build_configuration const& config) = 0;
    virtual void save(char const* path) = 0;
    virtual void load(char const* path) = 0;
    virtual Facts facts() const = 0;
};

template <typename Table, typename Builder>
struct FunctionOf final : Function {
    Table table;

    void build(pthash::hash64 const* hashes, uint64_t count, pthash::build_configuration const& config) override {
        Builder builder;
        builder.build_from_hashes(hashes, count, config);
        table.build(builder, config);
    }

    void save(char const* path) override { essentials::save(table, path); }

    void load(char const* path) override { essentials::load(table, path); }

    // With so many forms in one file the compiler would inline less than in a program with one.
    [[gnu::flatten]] static uint64_t position(void const* table, uint64_t hash) {
        return static_cast<Table const*>(table)->position(hash);
    }

    Facts facts() const override {
        return {position, &table, Table::minimal ? table.num_keys() : table.table_size(), table.num_bits()};
    }
};

template <typename Encoder, bool Minimal>
Function* empty_function(bool has_parts) {
    using namespace pthash;
    if (has_parts) {
        return new FunctionOf<partitioned_phf<Hashed, Encoder, Minimal>, internal_memory_builder_partitioned_phf<Hashed>>;
    }
    return new FunctionOf<single_phf<Hashed, Encoder, Minimal>, internal_memory_builder_single_phf<Hashed>>;
}

template <typename Encoder>
Function* empty_function(Form form) {
    return form.is_minimal ? empty_function<Encoder, true>(form.has_parts) : empty_function<Encoder, false>(form.has_parts);
}

// No exception may reach Rust. The message is null on success, and lasts until the thread's next call.
template <typename Work>
char const* failure_of(Work work) noexcept {
    static thread_local char message[256];
    try {
        work();
        return nullptr;
    } catch (std::exception const& error) {
        std::snprintf(message, sizeof message, "%s", error.what());
        return message;
    }
}

}  // namespace

extern "C" {

void* pthash_new(Form form) noexcept {
    switch (form.encoder) {
        case 0: return empty_function<pthash::elias_fano>(form);
        case 1: return empty_function<pthash::dictionary_dictionary>(form);
        case 2: return empty_function<pthash::partitioned_compact>(form);
        default: return empty_function<pthash::compact_compact>(form);
    }
}

char const* pthash_build(void* function, pthash::hash64 const* hashes, uint64_t count, bool is_minimal,
                         Settings const& settings) noexcept {
    return failure_of([&] {
        pthash::build_configuration config;
        config.alpha = settings.alpha;
        config.c = settings.c;
        config.num_partitions = settings.partitions;
        config.num_threads = settings.threads;
        config.seed = settings.seed;
        config.minimal_output = is_minimal;
        config.verbose_output = false;
        static_cast<Function*>(function)->build(hashes, count, config);
    });
}

char const* pthash_save(void* function, char const* path) noexcept {
    return failure_of([&] { static_cast<Function*>(function)->save(path); });
}

char const* pthash_load(void* function, char const* path) noexcept {
    return failure_of([&] { static_cast<Function*>(function)->load(path); });
}

Facts pthash_facts(void const* function) noexcept {
    return static_cast<Function const*>(function)->facts();
}

void pthash_free(void* function) noexcept {
    delete static_cast<Function*>(function);
}
}
