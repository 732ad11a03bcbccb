#include "sim/export/module_name.hpp"

#include <algorithm>
#include <cctype>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"

namespace dicecache {
namespace {

/// It starts the name of every module, and tools shorten or refuse long ones.
constexpr std::size_t kLongestModuleName = 64;

/// SystemVerilog's keywords and built-in classes, and what Verilator and Icarus keep for
/// themselves.
constexpr std::string_view kReservedWords =
    " TOP accept_on alias always always_comb always_ff always_latch and assert assign assume "
    "automatic before begin bind bins binsof bit bool break buf bufif0 bufif1 byte case casex "
    "casez cell chandle checker class clocking cmos config const constraint context continue "
    "cover covergroup coverpoint cross deassign default defparam design disable dist do edge "
    "else end endcase endchecker endclass endclocking endconfig endfunction endgenerate "
    "endgroup endinterface endmodule endpackage endprimitive endprogram endproperty endsequence "
    "endspecify endtable endtask enum event eventually expect export extends extern final "
    "first_match for force foreach forever fork forkjoin function generate genvar global highz0 "
    "highz1 if iff ifnone ignore_bins illegal_bins implements implies import incdir include "
    "initial inout input inside instance int integer interconnect interface intersect join "
    "join_any join_none large let liblist library local localparam logic longint macromodule "
    "mailbox matches medium modport module nand negedge nettype new nexttime nmos nor "
    "noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge "
    "primitive priority process program property protected pull0 pull1 pulldown pullup "
    "pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence rcmos real "
    "realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0 "
    "rtranif1 s_always s_eventually s_nexttime s_until s_until_with scalared semaphore sequence "
    "shortint shortreal showcancelled signed small soft solve specify specparam static std "
    "string strong strong0 strong1 struct super supply0 supply1 sync_accept_on sync_reject_on "
    "table tagged task this throughout time timeprecision timeunit tran tranif0 tranif1 tri "
    "tri0 tri1 triand trior trireg type typedef union unique unique0 unsigned until until_with "
    "untyped use uwire var vectored virtual void wait wait_order wand weak weak0 weak1 while "
    "wildcard wire with within wone wor wreal xnor xor ";

}  // namespace

void check_module_name(const std::string& name) {
  const auto is_allowed = [](char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_';
  };
  if (name.empty() || name.size() > kLongestModuleName || !std::ranges::all_of(name, is_allowed) ||
      std::isalpha(static_cast<unsigned char>(name.front())) == 0) {
    throw InputError(quote(name) +
                     " cannot name a module, which takes a letter and then up to 63 letters, "
                     "digits and underscores; choose another, as in --name l1");
  }
  if (kReservedWords.find(" " + name + " ") != std::string_view::npos) {
    throw InputError(
        quote(name) +
        " is a reserved word of SystemVerilog or its tools; choose another, as in --name l1");
  }
}

}  // namespace dicecache
