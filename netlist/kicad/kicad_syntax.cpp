#include "netlist/kicad/kicad_syntax.hpp"

#include "support/error.hpp"

namespace wirewrap::netlist {
namespace {

/// A netlist is five deep.
constexpr int deepest = 32;

bool is_space(char c) {
    return static_cast<unsigned char>(c) <= ' ';
}

class Parser {
public:
    Parser(std::string_view text, const std::string& file) : rest_(text), file_(file) {}

    Expression parse() {
        if (!skip_space() || rest_.front() != '(') {
            fail(line_, "this is not a KiCad netlist, which begins with (export");
        }
        Expression root = list(1);
        if (skip_space()) fail(line_, "there is text after the bracket that ends the netlist");
        return root;
    }

private:
    [[noreturn]] void fail(std::size_t line, std::string_view cause) const {
        throw InputError("{}:{}: {}", file_, line, cause);
    }

    char take() {
        const char c = rest_.front();
        rest_.remove_prefix(1);
        line_ += c == '\n' ? 1 : 0;
        return c;
    }

    /// False at the end of the text.
    bool skip_space() {
        while (!rest_.empty() && is_space(rest_.front())) take();
        return !rest_.empty();
    }

    Expression list(int depth) {
        if (depth > deepest) fail(line_, "brackets are nested too deeply for a netlist");
        Expression result{{}, {}, {}, line_};
        take();
        if (skip_space()) result.name = word();
        while (skip_space() && rest_.front() != ')') {
            if (rest_.front() == '(') {
                result.lists.push_back(list(depth + 1));
            } else {
                result.words.push_back(word());
            }
        }
        if (rest_.empty()) fail(result.line, "the file ends before this line's bracket is closed");
        take();
        return result;
    }

    std::string word() {
        if (rest_.front() == '"') return quoted_word();
        std::string text;
        while (!rest_.empty() && !is_space(rest_[0]) && rest_[0] != '(' && rest_[0] != ')')
            text += take();
        return text;
    }

    std::string quoted_word() {
        std::string text;
        take();
        while (!rest_.empty() && rest_.front() != '\n') {
            char c = take();
            if (c == '"') return text;
            if (c == '\\' && !rest_.empty()) {
                c = take();
                c = c == 'n' ? '\n' : c == 'r' ? '\r' : c == 't' ? '\t' : c;
            }
            text += c;
        }
        fail(line_, "a quotation mark is not closed");
    }

    std::string_view rest_;
    const std::string& file_;
    std::size_t line_ = 1;
};

} // namespace

const Expression& Expression::operator[](std::string_view list) const {
    static const Expression nothing;
    for (const Expression& each : lists) {
        if (each.name == list) return each;
    }
    return nothing;
}

Expression parse_expression(std::string_view text, const std::string& file) {
    return Parser(text, file).parse();
}

std::string quote_word(std::string_view text) {
    std::string quoted = "\"";
    for (const char c : text) {
        if (c == '"' || c == '\\' || c == '\n' || c == '\r') quoted += '\\';
        quoted += c == '\n' ? 'n' : c == '\r' ? 'r' : c;
    }
    return quoted + '"';
}

} // namespace wirewrap::netlist
