// PTHash's templates behind a few C functions. Keys are hashed in Rust.
#include <cstdio>
#include <cstring>
#include <functional>
#include <memory>
#include <stdexcept>

#include "pthash.hpp"

// Each of these three has its twin in Rust.
struct Shape {
    uint8_t encoder;
    bool is_minimal;
    bool has_parts;
};

struct Search {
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

using Append = void (*)(void* out, void const* bytes, size_t count);

namespace {

// Goes through a function's fields in the library's format: a vector is its length and its elements.
// The library's own visitors know only files.
struct Visitor {
    // Writes a field, or reads it.
    std::function<void(void* field, size_t count)> transfer;

    template <typename T>
    void visit(T& value) {
        if constexpr (essentials::is_pod<T>::value) {
            transfer(&value, sizeof value);
        } else {
            value.visit(*this);
        }
    }

    template <typename T>
    void visit(std::vector<T>& vector) {
        size_t count = vector.size();
        visit(count);
        vector.resize(count);
        if constexpr (essentials::is_pod<T>::value) {
            if (count > 0) transfer(vector.data(), count * sizeof(T));
        } else {
            for (auto& element : vector) visit(element);
        }
    }
};

struct Hashed {
    using hash_type = pthash::hash64;
};
static_assert(sizeof(pthash::hash64) == sizeof(uint64_t));

struct Function {
    virtual ~Function() = default;
    virtual void build(pthash::hash64 const* hashes, uint64_t count, pthash::build_configuration const& config) = 0;
    virtual void visit(Visitor visitor) = 0;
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

    void visit(Visitor visitor) override { visitor.visit(table); }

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
Function* empty_function(Shape shape) {
    return shape.is_minimal ? empty_function<Encoder, true>(shape.has_parts) : empty_function<Encoder, false>(shape.has_parts);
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

void* pthash_new(Shape shape) noexcept {
    switch (shape.encoder) {
        case 0: return empty_function<pthash::elias_fano>(shape);
        case 1: return empty_function<pthash::dictionary_dictionary>(shape);
        case 2: return empty_function<pthash::partitioned_compact>(shape);
        default: return empty_function<pthash::compact_compact>(shape);
    }
}

char const* pthash_build(void* function, pthash::hash64 const* hashes, uint64_t count, bool is_minimal,
                         Search const& search) noexcept {
    return failure_of([&] {
        pthash::build_configuration config;
        config.alpha = search.alpha;
        config.c = search.c;
        config.num_partitions = search.partitions;
        config.num_threads = search.threads;
        config.seed = search.seed;
        config.minimal_output = is_minimal;
        config.verbose_output = false;
        static_cast<Function*>(function)->build(hashes, count, config);
    });
}

char const* pthash_save(void* function, void* out, Append append) noexcept {
    auto write = [&](void* field, size_t count) { append(out, field, count); };
    return failure_of([&] { static_cast<Function*>(function)->visit({write}); });
}

char const* pthash_load(void* function, char const* bytes, size_t unread) noexcept {
    auto read = [&](void* field, size_t count) {
        if (count > unread) throw std::runtime_error("the saved function ends early");
        std::memcpy(field, bytes, count);
        bytes += count;
        unread -= count;
    };
    return failure_of([&] { static_cast<Function*>(function)->visit({read}); });
}

Facts pthash_facts(void const* function) noexcept {
    return static_cast<Function const*>(function)->facts();
}

void pthash_free(void* function) noexcept {
    delete static_cast<Function*>(function);
}
}
