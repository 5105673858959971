// GTKWave's compressed FST files, through GTKWave's own writer.
#include "support/error.hpp"
#include "support/files.hpp"
#include "waveforms/write/trace_encoder.hpp"

#include "waveforms/write/fst_writer.hpp"

namespace wirewrap::waveforms {
namespace {

/// Whether the file is an unbroken chain of blocks that ends, as it should, with the hierarchy.
/// A block is a tag, then a 64-bit length that counts itself.
bool is_whole(const std::filesystem::path& file) {
    std::ifstream in(file, std::ios::binary);
    int tag = FST_BL_SKIP;
    while (in.peek() != EOF) {
        tag = in.get();
        std::uint64_t length = 0;
        for (int i = 0; i < 8; ++i) length = length << 8 | static_cast<std::uint8_t>(in.get());
        if (length <= 8 ||
            in.seekg(static_cast<std::streamoff>(length - 9), std::ios::cur).get() == EOF)
            return false;
    }
    return tag == FST_BL_HIER_LZ4 || tag == FST_BL_HIER_LZ4DUO;
}

class Fst final : public TraceFormat {
public:
    Fst(const std::filesystem::path& file, int exponent) : name_(file.string()), file_(file) {
        // The writer seeks, and it unlinks whatever has the name that it is given.
        if (file_.temporary_path() == file)
            throw InputError("{}: an FST trace needs an ordinary file, not a device or pipe",
                             name_);
        writer_.reset(fstWriterCreate(file_.temporary_path().c_str(), /*use_compressed_hier=*/1));
        if (!writer_) throw InputError("{}: cannot write: is the disk full?", name_);
        fstWriterSetPackType(writer_.get(), FST_WR_PT_LZ4);
        fstWriterSetTimescale(writer_.get(), exponent - 12);
        fstWriterSetVersion(writer_.get(), "wirewrap");
        fstWriterSetDate(writer_.get(), "");
    }

    void open_scope(const std::string& name) override {
        fstWriterSetScope(writer_.get(), FST_ST_VCD_MODULE, name.c_str(), nullptr);
    }

    void close_scope() override { fstWriterSetUpscope(writer_.get()); }

    Handle declare(const std::string& name, int width) override {
        return fstWriterCreateVar(writer_.get(), width == 0 ? FST_VT_GEN_STRING : FST_VT_VCD_WIRE,
                                  FST_VD_IMPLICIT, width, name.c_str(), 0);
    }

    void time(std::uint64_t tick) override {
        // Left to itself, the writer gathers 128 MB before it writes a block.
        // Gain of a block that fits a cache: 1.4 times in wall time, for a file 60% larger.
        constexpr std::size_t block = 1 << 20;
        if (gathered_ >= block) {
            fstWriterFlushContext(writer_.get());
            gathered_ = 0;
        }
        fstWriterEmitTimeChange(writer_.get(), tick);
    }

    void bits(Handle variable, std::string_view levels) override {
        gathered_ += change_overhead + levels.size();
        fstWriterEmitValueChange(writer_.get(), variable, levels.data());
    }

    void text(Handle variable, std::string_view text) override {
        if (text.empty()) text = " "; // As in a VCD file, to which this may be converted.
        fstWriterEmitVariableLengthValueChange(writer_.get(), variable, text.data(), text.size());
        gathered_ += change_overhead + text.size();
    }

    /// Gain in CPU time, of inlining the writer: 1.13 times on the DOUBLER with every net traced.
    [[gnu::flatten]] void take(const TraceBatch& batch, TraceEncoder& encoder) override {
        encoder.write_words(batch, *this);
    }

    void commit() override {
        fst::lost_a_write = false;
        writer_.reset();
        if (fst::lost_a_write || !is_whole(file_.temporary_path()))
            throw InputError("{}: cannot write: the trace is incomplete; is the disk full?", name_);
        file_.commit();
    }

private:
    static constexpr std::size_t change_overhead = 5;

    std::string name_;
    OutputFile file_;
    std::unique_ptr<void, void (*)(void*)> writer_{nullptr, fstWriterClose};
    std::size_t gathered_ = 0; ///< About how many bytes the writer holds in memory.
};

} // namespace

std::unique_ptr<TraceFormat> open_fst(const std::filesystem::path& file, int exponent) {
    return std::make_unique<Fst>(file, exponent);
}

} // namespace wirewrap::waveforms
