#include "backlog/model.hpp"
#include "bindings/bindings.hpp"

namespace py = pybind11;

namespace pmsp {
namespace {

template <class T>
T field_of(const py::handle& record, const char* name) {
    return record.attr(name).cast<T>();
}

backlog::Order backlog_order(const py::handle& given) {
    std::vector<backlog::Part> parts;
    for (const auto& [craft, hours] : field_of<std::vector<std::pair<int, double>>>(given, "parts")) {
        parts.push_back({craft, hours});
    }
    return {std::move(parts),
            field_of<std::vector<int>>(given, "covers"),
            field_of<std::vector<double>>(given, "prices"),
            field_of<double>(given, "wait_price"),
            field_of<int>(given, "rank"),
            field_of<int>(given, "on_time_rank"),
            field_of<int>(given, "latest"),
            field_of<int>(given, "asset"),
            field_of<int>(given, "standby")};
}

std::vector<int> fill_week(const py::handle& given, std::uint64_t seed) {
    backlog::Model model{{},
                         field_of<std::vector<double>>(given, "day_room"),
                         field_of<std::vector<double>>(given, "period_room"),
                         field_of<std::vector<int>>(given, "period_start"),
                         field_of<std::vector<int>>(given, "visited"),
                         field_of<int>(given, "standby_groups")};
    for (const py::handle order : given.attr("orders")) model.orders.push_back(backlog_order(order));
    const py::gil_scoped_release release;
    return backlog::fill(model, seed);
}

}  // namespace

void bind_backlog(py::module_& module) {
    module.def("fill_week", &fill_week, py::arg("model"), py::arg("seed"));
}

}  // namespace pmsp
