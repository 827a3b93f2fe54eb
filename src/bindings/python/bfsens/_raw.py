"""The C API, declaration by declaration. Generated from the C headers by `make bindings`. Do not edit."""

from . import _kinds as k
from . import enums as e
from ._arrays import Array
from ._function import Function

log_fn = k.Callback("bfsens_log_fn", k.VOID, data=k.DATA, level=k.Choice(e.LogLevel), message=k.TEXT)
progress_fn = k.Callback("bfsens_progress_fn", k.INT, data=k.DATA, stage=k.TEXT, fraction=k.DOUBLE)
factor_fn = k.Callback(
    "bfsens_factor_fn", k.INT, data=k.DATA, size=k.INDEX, first=k.INDEX, columns=k.INDEX,
    starts=k.InputArray(k.INDEX), rows=k.InputArray(k.INDEX), values=k.InputArray(k.DOUBLE), is_complex=k.INT,
    factors=k.Output(k.DATA))
solve_fn = k.Callback(
    "bfsens_solve_fn", k.INT, data=k.DATA, factors=k.DATA, transpose=k.INT, x=k.OutputArray(k.DOUBLE))
release_fn = k.Callback("bfsens_release_fn", k.VOID, data=k.DATA, factors=k.DATA)
vector_fn = k.Callback(
    "bfsens_vector_fn", k.INT, data=k.DATA, x=k.DOUBLE, y=k.DOUBLE, value=k.OutputArray(k.DOUBLE))
point_fn = k.Callback("bfsens_point_fn", k.INT, data=k.DATA, point=k.INDEX)
value_fn = k.Callback(
    "bfsens_value_fn", k.INT, data=k.DATA, state=k.InputArray(k.DOUBLE), length=k.INDEX,
    value=k.Output(k.DOUBLE))
state_fn = k.Callback(
    "bfsens_state_fn", k.INT, data=k.DATA, input=k.InputArray(k.DOUBLE), output=k.OutputArray(k.DOUBLE),
    length=k.INDEX)
profile_fn = k.Callback(
    "bfsens_profile_fn", k.INT, data=k.DATA, x=k.DOUBLE, y=k.DOUBLE, s=k.DOUBLE,
    values=k.OutputArray(k.DOUBLE))
observer_fn = k.Callback("bfsens_observer_fn", k.INT, data=k.DATA, event=k.Choice(e.Event))
share_fn = k.Callback(
    "bfsens_share_fn", k.INT, data=k.DATA, root=k.INT, values=k.OutputArray(k.DOUBLE), length=k.INDEX)

flow_switch_branch = Function[None](
    "bfsens_flow_switch_branch", k.STATUS, flow=k.Given("Flow"), branch=k.Choice(e.Branch),
    switched=k.Made("Flow"))
diagram_compute = Function[None](
    "bfsens_diagram_compute", k.STATUS, flow=k.Given("Flow"), viscosity=k.DOUBLE, diagram=k.Made("Diagram"))
diagram_free = Function[None]("bfsens_diagram_free", k.VOID, diagram=k.Given("Diagram"))
diagram_point_count = Function[int]("bfsens_diagram_point_count", k.INDEX, diagram=k.Given("Diagram"))
diagram_branch = Function[int]("bfsens_diagram_branch", k.INT, diagram=k.Given("Diagram"), point=k.INDEX)
diagram_previous = Function[int](
    "bfsens_diagram_previous", k.INDEX, diagram=k.Given("Diagram"), point=k.INDEX)
diagram_event = Function[int]("bfsens_diagram_event", k.INT, diagram=k.Given("Diagram"), point=k.INDEX)
diagram_is_stable = Function[int](
    "bfsens_diagram_is_stable", k.INT, diagram=k.Given("Diagram"), point=k.INDEX)
diagram_value = Function[float](
    "bfsens_diagram_value", k.DOUBLE, diagram=k.Given("Diagram"), point=k.INDEX,
    quantity=k.Choice(e.DiagramQuantity))
diagram_flow = Function[None](
    "bfsens_diagram_flow", k.STATUS, diagram=k.Given("Diagram"), point=k.INDEX, flow=k.Made("Flow"))
version = Function[str]("bfsens_version", k.TEXT)
status_name = Function[str]("bfsens_status_name", k.TEXT, status=k.Choice(e.Status))
set_blas_threads = Function[None]("bfsens_set_blas_threads", k.STATUS, threads=k.INT)
context_create = Function[None]("bfsens_context_create", k.STATUS, context=k.Made("Context"))
context_free = Function[None]("bfsens_context_free", k.VOID, context=k.Given("Context"))
context_message = Function[str]("bfsens_context_message", k.TEXT, context=k.Given("Context"))
context_set_log = Function[None](
    "bfsens_context_set_log", k.STATUS, context=k.Given("Context"), log=log_fn, data=k.DATA)
context_set_progress = Function[None](
    "bfsens_context_set_progress", k.STATUS, context=k.Given("Context"), progress=progress_fn, data=k.DATA)
context_set_threads = Function[None](
    "bfsens_context_set_threads", k.STATUS, context=k.Given("Context"), threads=k.INT)
context_set_newton_tolerance = Function[None](
    "bfsens_context_set_newton_tolerance", k.STATUS, context=k.Given("Context"), tolerance=k.DOUBLE)
context_set_optimum_tolerance = Function[None](
    "bfsens_context_set_optimum_tolerance", k.STATUS, context=k.Given("Context"), tolerance=k.DOUBLE)
context_set_memory_budget = Function[None](
    "bfsens_context_set_memory_budget", k.STATUS, context=k.Given("Context"), bytes=k.DOUBLE)
context_set_stability_check = Function[None](
    "bfsens_context_set_stability_check", k.STATUS, context=k.Given("Context"),
    check=k.Choice(e.StabilityCheck))
context_set_solver = Function[None](
    "bfsens_context_set_solver", k.STATUS, context=k.Given("Context"), factor=factor_fn, solve=solve_fn,
    release=release_fn, data=k.DATA, share=k.INT, shares=k.INT)
context_warning_count = Function[int]("bfsens_context_warning_count", k.INDEX, context=k.Given("Context"))
context_warning = Function[str]("bfsens_context_warning", k.TEXT, context=k.Given("Context"), index=k.INDEX)
context_clear_warnings = Function[None]("bfsens_context_clear_warnings", k.STATUS, context=k.Given("Context"))
context_statistic = Function[float](
    "bfsens_context_statistic", k.DOUBLE, context=k.Given("Context"), statistic=k.Choice(e.Statistic))
design_create = Function[None](
    "bfsens_design_create", k.STATUS, tensor=k.Given("Tensor"), goal=k.Choice(e.Goal),
    design=k.Made("Design"))
design_free = Function[None]("bfsens_design_free", k.VOID, design=k.Given("Design"))
design_set_control_harmonics = Function[None](
    "bfsens_design_set_control_harmonics", k.STATUS, design=k.Given("Design"), harmonics=k.INT)
design_set_beta_range = Function[None](
    "bfsens_design_set_beta_range", k.STATUS, design=k.Given("Design"), low=k.DOUBLE, high=k.DOUBLE)
design_set_harmonics = Function[None](
    "bfsens_design_set_harmonics", k.STATUS, design=k.Given("Design"), harmonics=k.INT)
design_set_tolerance = Function[None](
    "bfsens_design_set_tolerance", k.STATUS, design=k.Given("Design"), tolerance=k.DOUBLE)
design_set_max_iterations = Function[None](
    "bfsens_design_set_max_iterations", k.STATUS, design=k.Given("Design"), iterations=k.INT)
design_set_start = Function[None](
    "bfsens_design_set_start", k.STATUS, design=k.Given("Design"), beta=k.DOUBLE,
    vector=k.InputArray(k.DOUBLE))
design_set_callback = Function[None](
    "bfsens_design_set_callback", k.STATUS, design=k.Given("Design"), callback=point_fn, data=k.DATA)
design_climb = Function[None]("bfsens_design_climb", k.STATUS, design=k.Given("Design"), amplitude=k.DOUBLE)
design_amplitude = Function[float]("bfsens_design_amplitude", k.DOUBLE, design=k.Given("Design"))
design_beta = Function[float]("bfsens_design_beta", k.DOUBLE, design=k.Given("Design"))
design_change = Function[float]("bfsens_design_change", k.DOUBLE, design=k.Given("Design"))
design_linear_change = Function[float]("bfsens_design_linear_change", k.DOUBLE, design=k.Given("Design"))
design_predicted_change = Function[float](
    "bfsens_design_predicted_change", k.DOUBLE, design=k.Given("Design"))
design_iterations = Function[int]("bfsens_design_iterations", k.INT, design=k.Given("Design"))
design_failed_trials = Function[int]("bfsens_design_failed_trials", k.INT, design=k.Given("Design"))
design_gradient_norm = Function[float]("bfsens_design_gradient_norm", k.DOUBLE, design=k.Given("Design"))
design_size = Function[int]("bfsens_design_size", k.INDEX, design=k.Given("Design"))
design_control = Function[Array](
    "bfsens_design_control", k.STATUS, design=k.Given("Design"), vector=k.OutputArray(k.DOUBLE))
design_steady = Function[None](
    "bfsens_design_steady", k.STATUS, design=k.Given("Design"), steady=k.Made("Steady"))
design_linear_steady = Function[None](
    "bfsens_design_linear_steady", k.STATUS, design=k.Given("Design"), steady=k.Made("Steady"))
import_read = Function[None](
    "bfsens_import_read", k.STATUS, context=k.Given("Context"), path=k.TEXT, velocity_name=k.TEXT,
    imported=k.Made("Import"))
import_free = Function[None]("bfsens_import_free", k.VOID, imported=k.Given("Import"))
import_mesh = Function[None]("bfsens_import_mesh", k.STATUS, imported=k.Given("Import"), mesh=k.Made("Mesh"))
import_velocity = Function[Array](
    "bfsens_import_velocity", k.STATUS, imported=k.Given("Import"), xy=k.InputArray(k.DOUBLE),
    velocity=k.OutputArray(k.DOUBLE))
import_flow = Function[tuple[float, float]](
    "bfsens_import_flow", k.STATUS, imported=k.Given("Import"), space=k.Given("Space"),
    conditions=k.Given("Conditions"), converge=k.INT, residual=k.Output(k.DOUBLE),
    relative_change=k.Output(k.DOUBLE), flow=k.Made("Flow"))
mesh_tag_places = Function[None](
    "bfsens_mesh_tag_places", k.STATUS, mesh=k.Given("Mesh"), tags=k.TEXT, tagged=k.Made("Mesh"))
mesh_require_tags = Function[None]("bfsens_mesh_require_tags", k.STATUS, mesh=k.Given("Mesh"))
control_export = Function[None](
    "bfsens_control_export", k.STATUS, control=k.Given("Control"), vectors=k.InputArray(k.DOUBLE),
    beta=k.DOUBLE, amplitude=k.DOUBLE, format=k.Choice(e.ExportFormat), path=k.TEXT)
conditions_create = Function[None](
    "bfsens_conditions_create", k.STATUS, context=k.Given("Context"), viscosity=k.DOUBLE,
    conditions=k.Made("Conditions"))
conditions_create_step = Function[None](
    "bfsens_conditions_create_step", k.STATUS, context=k.Given("Context"), reynolds=k.DOUBLE,
    conditions=k.Made("Conditions"))
conditions_free = Function[None]("bfsens_conditions_free", k.VOID, conditions=k.Given("Conditions"))
conditions_set_viscosity = Function[None](
    "bfsens_conditions_set_viscosity", k.STATUS, conditions=k.Given("Conditions"), viscosity=k.DOUBLE)
conditions_set_wall = Function[None](
    "bfsens_conditions_set_wall", k.STATUS, conditions=k.Given("Conditions"), tags=k.TEXT)
conditions_set_outflow = Function[None](
    "bfsens_conditions_set_outflow", k.STATUS, conditions=k.Given("Conditions"), tags=k.TEXT)
conditions_set_pressure = Function[None](
    "bfsens_conditions_set_pressure", k.STATUS, conditions=k.Given("Conditions"), tags=k.TEXT,
    pressure=k.DOUBLE)
conditions_set_symmetry = Function[None](
    "bfsens_conditions_set_symmetry", k.STATUS, conditions=k.Given("Conditions"), tags=k.TEXT)
conditions_set_mirrors = Function[None](
    "bfsens_conditions_set_mirrors", k.STATUS, conditions=k.Given("Conditions"), tags=k.TEXT)
conditions_set_slip = Function[None](
    "bfsens_conditions_set_slip", k.STATUS, conditions=k.Given("Conditions"), tags=k.TEXT)
conditions_set_periodic = Function[None](
    "bfsens_conditions_set_periodic", k.STATUS, conditions=k.Given("Conditions"), tags=k.TEXT, other=k.TEXT)
conditions_set_plug = Function[None](
    "bfsens_conditions_set_plug", k.STATUS, conditions=k.Given("Conditions"), tags=k.TEXT, speed=k.DOUBLE)
conditions_set_table = Function[None](
    "bfsens_conditions_set_table", k.STATUS, conditions=k.Given("Conditions"), tags=k.TEXT,
    coordinate=k.Choice(e.Abscissa), positions=k.InputArray(k.DOUBLE), values=k.InputArray(k.DOUBLE))
conditions_read_table = Function[None](
    "bfsens_conditions_read_table", k.STATUS, conditions=k.Given("Conditions"), tags=k.TEXT, path=k.TEXT)
conditions_set_parabolic = Function[None](
    "bfsens_conditions_set_parabolic", k.STATUS, conditions=k.Given("Conditions"), tags=k.TEXT, peak=k.DOUBLE)
conditions_set_velocity = Function[None](
    "bfsens_conditions_set_velocity", k.STATUS, conditions=k.Given("Conditions"), tags=k.TEXT, u=k.TEXT,
    v=k.TEXT)
conditions_set_velocity_callback = Function[None](
    "bfsens_conditions_set_velocity_callback", k.STATUS, conditions=k.Given("Conditions"), tags=k.TEXT,
    velocity=vector_fn, data=k.DATA)
conditions_set_force = Function[None](
    "bfsens_conditions_set_force", k.STATUS, conditions=k.Given("Conditions"), fx=k.TEXT, fy=k.TEXT)
conditions_set_force_callback = Function[None](
    "bfsens_conditions_set_force_callback", k.STATUS, conditions=k.Given("Conditions"), force=vector_fn,
    data=k.DATA)
flow_solve = Function[None](
    "bfsens_flow_solve", k.STATUS, space=k.Given("Space"), conditions=k.Given("Conditions"),
    guess=k.Given("Flow"), flow=k.Made("Flow"))
flow_solve_step = Function[None](
    "bfsens_flow_solve_step", k.STATUS, context=k.Given("Context"), reynolds=k.DOUBLE, flow=k.Made("Flow"))
flow_adopt = Function[None](
    "bfsens_flow_adopt", k.STATUS, space=k.Given("Space"), conditions=k.Given("Conditions"),
    velocity=k.InputArray(k.DOUBLE), polish=k.INT, flow=k.Made("Flow"))
flow_adopt_callback = Function[None](
    "bfsens_flow_adopt_callback", k.STATUS, space=k.Given("Space"), conditions=k.Given("Conditions"),
    velocity=vector_fn, data=k.DATA, polish=k.INT, flow=k.Made("Flow"))
flow_refine = Function[None]("bfsens_flow_refine", k.STATUS, flow=k.Given("Flow"), finer=k.Made("Flow"))
flow_with_mirrors = Function[None](
    "bfsens_flow_with_mirrors", k.STATUS, flow=k.Given("Flow"), tags=k.TEXT, mirrored=k.Made("Flow"))
flow_free = Function[None]("bfsens_flow_free", k.VOID, flow=k.Given("Flow"))
flow_space = Function[None]("bfsens_flow_space", k.STATUS, flow=k.Given("Flow"), space=k.Made("Space"))
flow_conditions = Function[None](
    "bfsens_flow_conditions", k.STATUS, flow=k.Given("Flow"), conditions=k.Made("Conditions"))
flow_viscosity = Function[float]("bfsens_flow_viscosity", k.DOUBLE, flow=k.Given("Flow"))
flow_residual = Function[float]("bfsens_flow_residual", k.DOUBLE, flow=k.Given("Flow"))
flow_state = Function[Array](
    "bfsens_flow_state", k.STATUS, flow=k.Given("Flow"), state=k.OutputArray(k.DOUBLE))
flow_is_wall = Function[int]("bfsens_flow_is_wall", k.INT, flow=k.Given("Flow"), boundary=k.INDEX)
flow_is_solid = Function[int]("bfsens_flow_is_solid", k.INT, flow=k.Given("Flow"), boundary=k.INDEX)
flow_force = Function[Array](
    "bfsens_flow_force", k.STATUS, flow=k.Given("Flow"), tags=k.TEXT, force=k.OutputArray(k.DOUBLE))
flow_torque = Function[float](
    "bfsens_flow_torque", k.STATUS, flow=k.Given("Flow"), tags=k.TEXT, x=k.DOUBLE, y=k.DOUBLE,
    torque=k.Output(k.DOUBLE))
flow_zero_count = Function[int]("bfsens_flow_zero_count", k.INDEX, flow=k.Given("Flow"))
flow_zero_wall = Function[str]("bfsens_flow_zero_wall", k.TEXT, flow=k.Given("Flow"), zero=k.INDEX)
flow_zero_kind = Function[int]("bfsens_flow_zero_kind", k.INT, flow=k.Given("Flow"), zero=k.INDEX)
flow_zero_value = Function[float](
    "bfsens_flow_zero_value", k.DOUBLE, flow=k.Given("Flow"), zero=k.INDEX, quantity=k.Choice(e.ZeroQuantity))
flow_find_zero = Function[int](
    "bfsens_flow_find_zero", k.STATUS, flow=k.Given("Flow"), kind=k.Choice(e.ZeroKind), walls=k.TEXT,
    near_x=k.DOUBLE, zero=k.Output(k.INDEX))
flow_wall_shear = Function[Array](
    "bfsens_flow_wall_shear", k.STATUS, flow=k.Given("Flow"), walls=k.TEXT, state=k.InputArray(k.DOUBLE),
    samples=k.OutputArray(k.DOUBLE))
estimate_error = Function[tuple[float, int]](
    "bfsens_estimate_error", k.STATUS, value=k.DOUBLE, finer=k.DOUBLE, finest=k.DOUBLE,
    error=k.Output(k.DOUBLE), converging=k.Output(k.INT))
mesh_read = Function[None](
    "bfsens_mesh_read", k.STATUS, context=k.Given("Context"), path=k.TEXT, regions=k.TEXT,
    mesh=k.Made("Mesh"))
mesh_write = Function[None]("bfsens_mesh_write", k.STATUS, mesh=k.Given("Mesh"), path=k.TEXT)
flow_save = Function[None]("bfsens_flow_save", k.STATUS, flow=k.Given("Flow"), path=k.TEXT)
flow_load = Function[None](
    "bfsens_flow_load", k.STATUS, context=k.Given("Context"), path=k.TEXT, flow=k.Made("Flow"))
control_read = Function[Array](
    "bfsens_control_read", k.STATUS, control=k.Given("Control"), path=k.TEXT, vector=k.OutputArray(k.DOUBLE))
simulation_save = Function[None](
    "bfsens_simulation_save", k.STATUS, simulation=k.Given("Simulation"), path=k.TEXT)
simulation_restore = Function[None](
    "bfsens_simulation_restore", k.STATUS, simulation=k.Given("Simulation"), path=k.TEXT)
vtu_create = Function[None]("bfsens_vtu_create", k.STATUS, space=k.Given("Space"), vtu=k.Made("Vtu"))
vtu_free = Function[None]("bfsens_vtu_free", k.VOID, vtu=k.Given("Vtu"))
vtu_add_state = Function[None](
    "bfsens_vtu_add_state", k.STATUS, vtu=k.Given("Vtu"), name=k.TEXT, state=k.InputArray(k.DOUBLE))
vtu_add_scalar = Function[None](
    "bfsens_vtu_add_scalar", k.STATUS, vtu=k.Given("Vtu"), name=k.TEXT, values=k.InputArray(k.DOUBLE))
vtu_write = Function[None]("bfsens_vtu_write", k.STATUS, vtu=k.Given("Vtu"), path=k.TEXT)
response_write_vtu = Function[None](
    "bfsens_response_write_vtu", k.STATUS, response=k.Given("Response"), amplitude=k.DOUBLE, layers=k.INT,
    path=k.TEXT)
steady_write_vtu = Function[None](
    "bfsens_steady_write_vtu", k.STATUS, steady=k.Given("Steady"), layers=k.INT, path=k.TEXT)
simulation_write_vtu = Function[None](
    "bfsens_simulation_write_vtu", k.STATUS, simulation=k.Given("Simulation"), layers=k.INT, path=k.TEXT)
mesh_create = Function[None](
    "bfsens_mesh_create", k.STATUS, context=k.Given("Context"), xy=k.InputArray(k.DOUBLE),
    triangles=k.InputArray(k.INDEX), nodes_per_triangle=k.INT, edges=k.InputArray(k.INDEX),
    tags=k.InputArray(k.INDEX), mesh=k.Made("Mesh"))
mesh_create_step = Function[None](
    "bfsens_mesh_create_step", k.STATUS, context=k.Given("Context"), expansion_ratio=k.DOUBLE,
    inlet_length=k.DOUBLE, outlet_length=k.DOUBLE, density=k.DOUBLE, corner_cell=k.DOUBLE,
    mesh=k.Made("Mesh"))
mesh_cut = Function[None]("bfsens_mesh_cut", k.STATUS, mesh=k.Given("Mesh"), tags=k.TEXT, cut=k.Made("Mesh"))
mesh_smooth = Function[int](
    "bfsens_mesh_smooth", k.STATUS, mesh=k.Given("Mesh"), corner_angle=k.DOUBLE, tags=k.TEXT,
    changed=k.Output(k.INDEX), smooth=k.Made("Mesh"))
mesh_refine = Function[None](
    "bfsens_mesh_refine", k.STATUS, mesh=k.Given("Mesh"), marks=k.InputArray(k.INDEX),
    pairs=k.InputArray(k.INDEX), finer=k.Made("Mesh"))
mesh_refine_uniformly = Function[None](
    "bfsens_mesh_refine_uniformly", k.STATUS, mesh=k.Given("Mesh"), density=k.DOUBLE, finer=k.Made("Mesh"))
mesh_free = Function[None]("bfsens_mesh_free", k.VOID, mesh=k.Given("Mesh"))
mesh_name_boundary = Function[None](
    "bfsens_mesh_name_boundary", k.STATUS, mesh=k.Given("Mesh"), tag=k.INDEX, name=k.TEXT)
mesh_node_count = Function[int]("bfsens_mesh_node_count", k.INDEX, mesh=k.Given("Mesh"))
mesh_triangle_count = Function[int]("bfsens_mesh_triangle_count", k.INDEX, mesh=k.Given("Mesh"))
mesh_nodes_per_triangle = Function[int]("bfsens_mesh_nodes_per_triangle", k.INT, mesh=k.Given("Mesh"))
mesh_nodes = Function[Array]("bfsens_mesh_nodes", k.STATUS, mesh=k.Given("Mesh"), xy=k.OutputArray(k.DOUBLE))
mesh_triangles = Function[Array](
    "bfsens_mesh_triangles", k.STATUS, mesh=k.Given("Mesh"), triangles=k.OutputArray(k.INDEX))
mesh_value = Function[float](
    "bfsens_mesh_value", k.DOUBLE, mesh=k.Given("Mesh"), measure=k.Choice(e.MeshMeasure))
mesh_boundary_count = Function[int]("bfsens_mesh_boundary_count", k.INDEX, mesh=k.Given("Mesh"))
mesh_boundary_tag = Function[int]("bfsens_mesh_boundary_tag", k.INDEX, mesh=k.Given("Mesh"), boundary=k.INDEX)
mesh_boundary_name = Function[str](
    "bfsens_mesh_boundary_name", k.TEXT, mesh=k.Given("Mesh"), boundary=k.INDEX)
mesh_boundary_edge_count = Function[int](
    "bfsens_mesh_boundary_edge_count", k.INDEX, mesh=k.Given("Mesh"), boundary=k.INDEX)
mesh_boundary_edges = Function[Array](
    "bfsens_mesh_boundary_edges", k.STATUS, mesh=k.Given("Mesh"), boundary=k.INDEX,
    edges=k.OutputArray(k.INDEX))
family_name = Function[str]("bfsens_family_name", k.TEXT, family=k.Choice(e.Family))
steady_create = Function[None](
    "bfsens_steady_create", k.STATUS, tensor=k.Given("Tensor"), vector=k.InputArray(k.DOUBLE),
    steady=k.Made("Steady"))
steady_free = Function[None]("bfsens_steady_free", k.VOID, steady=k.Given("Steady"))
steady_set_harmonics = Function[None](
    "bfsens_steady_set_harmonics", k.STATUS, steady=k.Given("Steady"), harmonics=k.INT)
steady_solve = Function[None]("bfsens_steady_solve", k.STATUS, steady=k.Given("Steady"), amplitude=k.DOUBLE)
steady_fold_count = Function[int]("bfsens_steady_fold_count", k.INT, steady=k.Given("Steady"))
steady_fold = Function[float]("bfsens_steady_fold", k.DOUBLE, steady=k.Given("Steady"), fold=k.INT)
steady_linear_amplitude = Function[float](
    "bfsens_steady_linear_amplitude", k.DOUBLE, steady=k.Given("Steady"))
steady_largest_amplitude = Function[float](
    "bfsens_steady_largest_amplitude", k.DOUBLE, steady=k.Given("Steady"))
steady_vary = Function[None](
    "bfsens_steady_vary", k.STATUS, steady=k.Given("Steady"), beta=k.DOUBLE, vector=k.InputArray(k.DOUBLE),
    varied=k.Made("Steady"))
steady_solve_from = Function[None](
    "bfsens_steady_solve_from", k.STATUS, steady=k.Given("Steady"), guess=k.Given("Steady"))
steady_control_harmonics = Function[int]("bfsens_steady_control_harmonics", k.INT, steady=k.Given("Steady"))
steady_gradient = Function[tuple[float, float, Array]](
    "bfsens_steady_gradient", k.STATUS, steady=k.Given("Steady"), change=k.Output(k.DOUBLE),
    beta_slope=k.Output(k.DOUBLE), gradient=k.OutputArray(k.DOUBLE))
steady_space = Function[None](
    "bfsens_steady_space", k.STATUS, steady=k.Given("Steady"), space=k.Made("Space"))
steady_beta = Function[float]("bfsens_steady_beta", k.DOUBLE, steady=k.Given("Steady"))
steady_amplitude = Function[float]("bfsens_steady_amplitude", k.DOUBLE, steady=k.Given("Steady"))
steady_harmonics = Function[int]("bfsens_steady_harmonics", k.INT, steady=k.Given("Steady"))
steady_tail = Function[float]("bfsens_steady_tail", k.DOUBLE, steady=k.Given("Steady"))
steady_change = Function[tuple[float, float]](
    "bfsens_steady_change", k.STATUS, steady=k.Given("Steady"), change=k.Output(k.DOUBLE),
    predicted=k.Output(k.DOUBLE))
steady_line = Function[Array](
    "bfsens_steady_line", k.STATUS, steady=k.Given("Steady"), z=k.InputArray(k.DOUBLE),
    values=k.OutputArray(k.DOUBLE))
steady_plane = Function[Array](
    "bfsens_steady_plane", k.STATUS, steady=k.Given("Steady"), z=k.DOUBLE, state=k.OutputArray(k.DOUBLE))
steady_nodes = Function[Array](
    "bfsens_steady_nodes", k.STATUS, steady=k.Given("Steady"), z=k.DOUBLE, xy=k.OutputArray(k.DOUBLE))
steady_find_departure = Function[float](
    "bfsens_steady_find_departure", k.STATUS, steady=k.Given("Steady"), fraction=k.DOUBLE,
    amplitude_max=k.DOUBLE, amplitude=k.Output(k.DOUBLE))
steady_eigenvalues = Function[Array](
    "bfsens_steady_eigenvalues", k.STATUS, steady=k.Given("Steady"), family=k.Choice(e.Family),
    parity=k.Choice(e.Parity), shift_real=k.DOUBLE, shift_imag=k.DOUBLE, eigenvalues=k.OutputArray(k.DOUBLE))
steady_search = Function[tuple[int, Array]](
    "bfsens_steady_search", k.STATUS, steady=k.Given("Steady"), family=k.Choice(e.Family),
    parity=k.Choice(e.Parity), verdict=k.Output(k.INT), eigenvalues=k.OutputArray(k.DOUBLE))
steady_stability = Function[tuple[int, int, float, float]](
    "bfsens_steady_stability", k.STATUS, steady=k.Given("Steady"), verdict=k.Output(k.INT),
    family=k.Output(k.INT), growth=k.Output(k.DOUBLE), frequency=k.Output(k.DOUBLE))
steady_find_onset = Function[tuple[float, float]](
    "bfsens_steady_find_onset", k.STATUS, steady=k.Given("Steady"), family=k.Choice(e.Family),
    parity=k.Choice(e.Parity), omega=k.DOUBLE, amplitude_max=k.DOUBLE, amplitude=k.Output(k.DOUBLE),
    frequency=k.Output(k.DOUBLE))
simulation_create = Function[None](
    "bfsens_simulation_create", k.STATUS, steady=k.Given("Steady"), amplitude=k.DOUBLE, wavelengths=k.INT,
    harmonics=k.INT, time_step=k.DOUBLE, simulation=k.Made("Simulation"))
simulation_free = Function[None]("bfsens_simulation_free", k.VOID, simulation=k.Given("Simulation"))
simulation_perturb = Function[None](
    "bfsens_simulation_perturb", k.STATUS, simulation=k.Given("Simulation"), size=k.DOUBLE, seed=k.INDEX)
simulation_add_probe = Function[None](
    "bfsens_simulation_add_probe", k.STATUS, simulation=k.Given("Simulation"), x=k.DOUBLE, y=k.DOUBLE,
    z=k.DOUBLE)
simulation_advance = Function[None](
    "bfsens_simulation_advance", k.STATUS, simulation=k.Given("Simulation"), steps=k.INDEX)
simulation_space = Function[None](
    "bfsens_simulation_space", k.STATUS, simulation=k.Given("Simulation"), space=k.Made("Space"))
simulation_span = Function[float]("bfsens_simulation_span", k.DOUBLE, simulation=k.Given("Simulation"))
simulation_step_count = Function[int](
    "bfsens_simulation_step_count", k.INDEX, simulation=k.Given("Simulation"))
simulation_time = Function[float]("bfsens_simulation_time", k.DOUBLE, simulation=k.Given("Simulation"))
simulation_history = Function[Array](
    "bfsens_simulation_history", k.STATUS, simulation=k.Given("Simulation"), probe=k.INDEX,
    values=k.OutputArray(k.DOUBLE))
simulation_frequency = Function[float](
    "bfsens_simulation_frequency", k.STATUS, simulation=k.Given("Simulation"), probe=k.INDEX,
    omega=k.Output(k.DOUBLE))
simulation_energy = Function[Array](
    "bfsens_simulation_energy", k.STATUS, simulation=k.Given("Simulation"), energy=k.OutputArray(k.DOUBLE))
simulation_time_step = Function[float](
    "bfsens_simulation_time_step", k.DOUBLE, simulation=k.Given("Simulation"))
simulation_tail = Function[float]("bfsens_simulation_tail", k.DOUBLE, simulation=k.Given("Simulation"))
simulation_change = Function[float](
    "bfsens_simulation_change", k.STATUS, simulation=k.Given("Simulation"), change=k.Output(k.DOUBLE))
simulation_plane = Function[Array](
    "bfsens_simulation_plane", k.STATUS, simulation=k.Given("Simulation"), z=k.DOUBLE,
    state=k.OutputArray(k.DOUBLE))
simulation_nodes = Function[Array](
    "bfsens_simulation_nodes", k.STATUS, simulation=k.Given("Simulation"), z=k.DOUBLE,
    xy=k.OutputArray(k.DOUBLE))
operator_create = Function[None](
    "bfsens_operator_create", k.STATUS, flow=k.Given("Flow"), beta=k.DOUBLE, parity=k.Choice(e.Parity),
    op=k.Made("Operator"))
operator_free = Function[None]("bfsens_operator_free", k.VOID, op=k.Given("Operator"))
operator_beta = Function[float]("bfsens_operator_beta", k.DOUBLE, op=k.Given("Operator"))
operator_unknown_count = Function[int]("bfsens_operator_unknown_count", k.INDEX, op=k.Given("Operator"))
operator_apply = Function[Array](
    "bfsens_operator_apply", k.STATUS, op=k.Given("Operator"), side=k.Choice(e.Side),
    state=k.InputArray(k.DOUBLE), result=k.OutputArray(k.DOUBLE))
operator_solve = Function[Array](
    "bfsens_operator_solve", k.STATUS, op=k.Given("Operator"), side=k.Choice(e.Side),
    load=k.InputArray(k.DOUBLE), state=k.OutputArray(k.DOUBLE))
operator_entry_count = Function[int](
    "bfsens_operator_entry_count", k.INDEX, op=k.Given("Operator"), matrix=k.Choice(e.Matrix))
operator_matrix = Function[tuple[Array, Array, Array]](
    "bfsens_operator_matrix", k.STATUS, op=k.Given("Operator"), matrix=k.Choice(e.Matrix),
    starts=k.OutputArray(k.INDEX), rows=k.OutputArray(k.INDEX), values=k.OutputArray(k.DOUBLE))
modes_compute = Function[None](
    "bfsens_modes_compute", k.STATUS, op=k.Given("Operator"), count=k.INDEX, modes=k.Made("Modes"))
modes_compute_near = Function[None](
    "bfsens_modes_compute_near", k.STATUS, op=k.Given("Operator"), count=k.INDEX, shift_real=k.DOUBLE,
    shift_imag=k.DOUBLE, modes=k.Made("Modes"))
modes_free = Function[None]("bfsens_modes_free", k.VOID, modes=k.Given("Modes"))
modes_count = Function[int]("bfsens_modes_count", k.INDEX, modes=k.Given("Modes"))
modes_growth = Function[float]("bfsens_modes_growth", k.DOUBLE, modes=k.Given("Modes"), mode=k.INDEX)
modes_frequency = Function[float]("bfsens_modes_frequency", k.DOUBLE, modes=k.Given("Modes"), mode=k.INDEX)
modes_residual = Function[float]("bfsens_modes_residual", k.DOUBLE, modes=k.Given("Modes"), mode=k.INDEX)
modes_state = Function[Array](
    "bfsens_modes_state", k.STATUS, modes=k.Given("Modes"), mode=k.INDEX, side=k.Choice(e.Side),
    state=k.OutputArray(k.DOUBLE))
modes_wavemaker = Function[Array](
    "bfsens_modes_wavemaker", k.STATUS, modes=k.Given("Modes"), mode=k.INDEX,
    wavemaker=k.OutputArray(k.DOUBLE))
flow_find_onset = Function[tuple[float, float, float]](
    "bfsens_flow_find_onset", k.STATUS, flow=k.Given("Flow"), beta_min=k.DOUBLE, beta_max=k.DOUBLE,
    parity=k.Choice(e.Parity), viscosity=k.Output(k.DOUBLE), beta=k.Output(k.DOUBLE),
    frequency=k.Output(k.DOUBLE))
optimum_compute = Function[None](
    "bfsens_optimum_compute", k.STATUS, tensor=k.Given("Tensor"), goal=k.Choice(e.Goal), count=k.INDEX,
    optimum=k.Made("Optimum"))
optimum_free = Function[None]("bfsens_optimum_free", k.VOID, optimum=k.Given("Optimum"))
optimum_count = Function[int]("bfsens_optimum_count", k.INDEX, optimum=k.Given("Optimum"))
optimum_iterations = Function[int]("bfsens_optimum_iterations", k.INDEX, optimum=k.Given("Optimum"))
optimum_value = Function[float]("bfsens_optimum_value", k.DOUBLE, optimum=k.Given("Optimum"), rank=k.INDEX)
optimum_residual = Function[float](
    "bfsens_optimum_residual", k.DOUBLE, optimum=k.Given("Optimum"), rank=k.INDEX)
optimum_control = Function[Array](
    "bfsens_optimum_control", k.STATUS, optimum=k.Given("Optimum"), rank=k.INDEX,
    vector=k.OutputArray(k.DOUBLE))
optimum_response = Function[None](
    "bfsens_optimum_response", k.STATUS, optimum=k.Given("Optimum"), rank=k.INDEX,
    response=k.Made("Response"))
gain_compute = Function[None](
    "bfsens_gain_compute", k.STATUS, op=k.Given("Operator"), control=k.Given("Control"), omega=k.DOUBLE,
    gain=k.Made("Gain"))
gain_free = Function[None]("bfsens_gain_free", k.VOID, gain=k.Given("Gain"))
gain_value = Function[float]("bfsens_gain_value", k.DOUBLE, gain=k.Given("Gain"))
gain_forcing = Function[Array](
    "bfsens_gain_forcing", k.STATUS, gain=k.Given("Gain"), vector=k.OutputArray(k.DOUBLE))
gain_response = Function[Array](
    "bfsens_gain_response", k.STATUS, gain=k.Given("Gain"), state=k.OutputArray(k.DOUBLE))
sweep_create = Function[None](
    "bfsens_sweep_create", k.STATUS, objective=k.Given("Objective"), control=k.Given("Control"),
    parity=k.Choice(e.Parity), goal=k.Choice(e.Goal), count=k.INDEX, sweep=k.Made("Sweep"))
sweep_free = Function[None]("bfsens_sweep_free", k.VOID, sweep=k.Given("Sweep"))
sweep_set_second_harmonic = Function[None](
    "bfsens_sweep_set_second_harmonic", k.STATUS, sweep=k.Given("Sweep"), enabled=k.INT)
sweep_set_callback = Function[None](
    "bfsens_sweep_set_callback", k.STATUS, sweep=k.Given("Sweep"), callback=point_fn, data=k.DATA)
sweep_run = Function[None]("bfsens_sweep_run", k.STATUS, sweep=k.Given("Sweep"), betas=k.InputArray(k.DOUBLE))
sweep_find_best = Function[int](
    "bfsens_sweep_find_best", k.STATUS, sweep=k.Given("Sweep"), beta_min=k.DOUBLE, beta_max=k.DOUBLE,
    point=k.Output(k.INDEX))
sweep_count = Function[int]("bfsens_sweep_count", k.INDEX, sweep=k.Given("Sweep"))
sweep_beta = Function[float]("bfsens_sweep_beta", k.DOUBLE, sweep=k.Given("Sweep"), point=k.INDEX)
sweep_value = Function[float](
    "bfsens_sweep_value", k.DOUBLE, sweep=k.Given("Sweep"), point=k.INDEX, rank=k.INDEX,
    quantity=k.Choice(e.Quantity))
sweep_residual = Function[float](
    "bfsens_sweep_residual", k.DOUBLE, sweep=k.Given("Sweep"), point=k.INDEX, rank=k.INDEX)
sweep_control = Function[Array](
    "bfsens_sweep_control", k.STATUS, sweep=k.Given("Sweep"), point=k.INDEX, rank=k.INDEX,
    vector=k.OutputArray(k.DOUBLE))
objective_create_reattachment = Function[None](
    "bfsens_objective_create_reattachment", k.STATUS, flow=k.Given("Flow"), walls=k.TEXT,
    objective=k.Made("Objective"))
objective_create_zero = Function[None](
    "bfsens_objective_create_zero", k.STATUS, flow=k.Given("Flow"), zero=k.INDEX, width_factor=k.DOUBLE,
    objective=k.Made("Objective"))
objective_create_length = Function[None](
    "bfsens_objective_create_length", k.STATUS, flow=k.Given("Flow"), first=k.INDEX, second=k.INDEX,
    objective=k.Made("Objective"))
objective_create_bubble = Function[None](
    "bfsens_objective_create_bubble", k.STATUS, flow=k.Given("Flow"), y=k.DOUBLE, near_x=k.DOUBLE,
    objective=k.Made("Objective"))
objective_create_force = Function[None](
    "bfsens_objective_create_force", k.STATUS, flow=k.Given("Flow"), walls=k.TEXT, direction_x=k.DOUBLE,
    direction_y=k.DOUBLE, objective=k.Made("Objective"))
objective_create_eigenvalue = Function[None](
    "bfsens_objective_create_eigenvalue", k.STATUS, modes=k.Given("Modes"), mode=k.INDEX,
    part=k.Choice(e.EigenvaluePart), objective=k.Made("Objective"))
objective_create_custom = Function[None](
    "bfsens_objective_create_custom", k.STATUS, flow=k.Given("Flow"), value=value_fn, gradient=state_fn,
    hessian=state_fn, data=k.DATA, objective=k.Made("Objective"))
objective_create_sum = Function[None](
    "bfsens_objective_create_sum", k.STATUS, first=k.Given("Objective"), first_weight=k.DOUBLE,
    second=k.Given("Objective"), second_weight=k.DOUBLE, objective=k.Made("Objective"))
objective_carry = Function[None](
    "bfsens_objective_carry", k.STATUS, objective=k.Given("Objective"), flow=k.Given("Flow"),
    carried=k.Made("Objective"))
objective_free = Function[None]("bfsens_objective_free", k.VOID, objective=k.Given("Objective"))
objective_value = Function[float]("bfsens_objective_value", k.DOUBLE, objective=k.Given("Objective"))
objective_map = Function[Array](
    "bfsens_objective_map", k.STATUS, objective=k.Given("Objective"), map=k.Choice(e.Map),
    state=k.OutputArray(k.DOUBLE))
objective_taylor_test = Function[tuple[float, float]](
    "bfsens_objective_taylor_test", k.STATUS, objective=k.Given("Objective"),
    gradient_order=k.Output(k.DOUBLE), hessian_order=k.Output(k.DOUBLE))
control_create = Function[None](
    "bfsens_control_create", k.STATUS, flow=k.Given("Flow"), actuator=k.Choice(e.Actuator), walls=k.TEXT,
    control=k.Made("Control"))
control_carry = Function[None](
    "bfsens_control_carry", k.STATUS, control=k.Given("Control"), flow=k.Given("Flow"),
    carried=k.Made("Control"))
control_carry_vector = Function[Array](
    "bfsens_control_carry_vector", k.STATUS, control=k.Given("Control"), vector=k.InputArray(k.DOUBLE),
    carried=k.Given("Control"), result=k.OutputArray(k.DOUBLE))
control_free = Function[None]("bfsens_control_free", k.VOID, control=k.Given("Control"))
control_set_window = Function[None](
    "bfsens_control_set_window", k.STATUS, control=k.Given("Control"), x_min=k.DOUBLE, x_max=k.DOUBLE,
    y_min=k.DOUBLE, y_max=k.DOUBLE)
control_set_taper = Function[None](
    "bfsens_control_set_taper", k.STATUS, control=k.Given("Control"), length=k.DOUBLE)
control_set_filter = Function[None](
    "bfsens_control_set_filter", k.STATUS, control=k.Given("Control"), x_edge=k.DOUBLE, steepness=k.DOUBLE)
control_set_smoothing = Function[None](
    "bfsens_control_set_smoothing", k.STATUS, control=k.Given("Control"), length=k.DOUBLE)
control_set_basis = Function[None](
    "bfsens_control_set_basis", k.STATUS, control=k.Given("Control"), shapes=k.InputArray(k.DOUBLE))
control_size = Function[int]("bfsens_control_size", k.INDEX, control=k.Given("Control"))
control_component_count = Function[int]("bfsens_control_component_count", k.INT, control=k.Given("Control"))
control_point_count = Function[int]("bfsens_control_point_count", k.INDEX, control=k.Given("Control"))
control_points = Function[Array](
    "bfsens_control_points", k.STATUS, control=k.Given("Control"), points=k.OutputArray(k.DOUBLE))
control_profile = Function[Array](
    "bfsens_control_profile", k.STATUS, control=k.Given("Control"), vector=k.InputArray(k.DOUBLE),
    profile=k.OutputArray(k.DOUBLE))
control_apply_norm = Function[Array](
    "bfsens_control_apply_norm", k.STATUS, control=k.Given("Control"), vector=k.InputArray(k.DOUBLE),
    result=k.OutputArray(k.DOUBLE))
control_solve_norm = Function[Array](
    "bfsens_control_solve_norm", k.STATUS, control=k.Given("Control"), vector=k.InputArray(k.DOUBLE),
    result=k.OutputArray(k.DOUBLE))
control_project = Function[Array](
    "bfsens_control_project", k.STATUS, control=k.Given("Control"), profile=profile_fn, data=k.DATA,
    vector=k.OutputArray(k.DOUBLE))
control_interpolate = Function[Array](
    "bfsens_control_interpolate", k.STATUS, control=k.Given("Control"), abscissa=k.Choice(e.Abscissa),
    positions=k.InputArray(k.DOUBLE), values=k.InputArray(k.DOUBLE), vector=k.OutputArray(k.DOUBLE))
control_sensitivity = Function[tuple[Array, float]](
    "bfsens_control_sensitivity", k.STATUS, control=k.Given("Control"), objective=k.Given("Objective"),
    vector=k.OutputArray(k.DOUBLE), slope=k.Output(k.DOUBLE))
tensor_create = Function[None](
    "bfsens_tensor_create", k.STATUS, op=k.Given("Operator"), objective=k.Given("Objective"),
    control=k.Given("Control"), tensor=k.Made("Tensor"))
tensor_create_2d = Function[None](
    "bfsens_tensor_create_2d", k.STATUS, objective=k.Given("Objective"), control=k.Given("Control"),
    tensor=k.Made("Tensor"))
tensor_free = Function[None]("bfsens_tensor_free", k.VOID, tensor=k.Given("Tensor"))
tensor_control = Function[None](
    "bfsens_tensor_control", k.STATUS, tensor=k.Given("Tensor"), control=k.Made("Control"))
tensor_size = Function[int]("bfsens_tensor_size", k.INDEX, tensor=k.Given("Tensor"))
tensor_apply = Function[Array](
    "bfsens_tensor_apply", k.STATUS, tensor=k.Given("Tensor"), vector=k.InputArray(k.DOUBLE),
    result=k.OutputArray(k.DOUBLE))
tensor_matrix = Function[Array](
    "bfsens_tensor_matrix", k.STATUS, tensor=k.Given("Tensor"), matrix=k.OutputArray(k.DOUBLE))
tensor_evaluate = Function[None](
    "bfsens_tensor_evaluate", k.STATUS, tensor=k.Given("Tensor"), vector=k.InputArray(k.DOUBLE),
    response=k.Made("Response"))
response_free = Function[None]("bfsens_response_free", k.VOID, response=k.Given("Response"))
response_space = Function[None](
    "bfsens_response_space", k.STATUS, response=k.Given("Response"), space=k.Made("Space"))
response_beta = Function[float]("bfsens_response_beta", k.DOUBLE, response=k.Given("Response"))
response_value = Function[float](
    "bfsens_response_value", k.STATUS, response=k.Given("Response"), quantity=k.Choice(e.Quantity),
    value=k.Output(k.DOUBLE))
response_field = Function[Array](
    "bfsens_response_field", k.STATUS, response=k.Given("Response"), field=k.Choice(e.Field),
    state=k.OutputArray(k.DOUBLE))
response_line = Function[Array](
    "bfsens_response_line", k.STATUS, response=k.Given("Response"), amplitude=k.DOUBLE,
    z=k.InputArray(k.DOUBLE), values=k.OutputArray(k.DOUBLE))
response_plane = Function[Array](
    "bfsens_response_plane", k.STATUS, response=k.Given("Response"), amplitude=k.DOUBLE, z=k.DOUBLE,
    state=k.OutputArray(k.DOUBLE))
space_create = Function[None](
    "bfsens_space_create", k.STATUS, mesh=k.Given("Mesh"), order=k.INT, space=k.Made("Space"))
space_free = Function[None]("bfsens_space_free", k.VOID, space=k.Given("Space"))
space_mesh = Function[None]("bfsens_space_mesh", k.STATUS, space=k.Given("Space"), mesh=k.Made("Mesh"))
space_order = Function[int]("bfsens_space_order", k.INT, space=k.Given("Space"))
space_node_count = Function[int]("bfsens_space_node_count", k.INDEX, space=k.Given("Space"))
space_pressure_count = Function[int]("bfsens_space_pressure_count", k.INDEX, space=k.Given("Space"))
space_size = Function[int]("bfsens_space_size", k.INDEX, space=k.Given("Space"))
space_nodes = Function[Array](
    "bfsens_space_nodes", k.STATUS, space=k.Given("Space"), xy=k.OutputArray(k.DOUBLE))
space_pressure_nodes = Function[Array](
    "bfsens_space_pressure_nodes", k.STATUS, space=k.Given("Space"), xy=k.OutputArray(k.DOUBLE))
space_cells = Function[Array](
    "bfsens_space_cells", k.STATUS, space=k.Given("Space"), cells=k.OutputArray(k.INDEX))
space_linear_cells = Function[Array](
    "bfsens_space_linear_cells", k.STATUS, space=k.Given("Space"), cells=k.OutputArray(k.INDEX))
space_nodal_pressure = Function[Array](
    "bfsens_space_nodal_pressure", k.STATUS, space=k.Given("Space"), state=k.InputArray(k.DOUBLE),
    pressure=k.OutputArray(k.DOUBLE))
space_probe = Function[Array](
    "bfsens_space_probe", k.STATUS, space=k.Given("Space"), state=k.InputArray(k.DOUBLE),
    xy=k.InputArray(k.DOUBLE), values=k.OutputArray(k.DOUBLE))
space_interpolate = Function[Array](
    "bfsens_space_interpolate", k.STATUS, space=k.Given("Space"), state=k.InputArray(k.DOUBLE),
    target=k.Given("Space"), result=k.OutputArray(k.DOUBLE))
space_apply_mass = Function[Array](
    "bfsens_space_apply_mass", k.STATUS, space=k.Given("Space"), state=k.InputArray(k.DOUBLE),
    result=k.OutputArray(k.DOUBLE))
verdict_name = Function[str]("bfsens_verdict_name", k.TEXT, verdict=k.Choice(e.Verdict))
stability_compute = Function[None](
    "bfsens_stability_compute", k.STATUS, flow=k.Given("Flow"), betas=k.InputArray(k.DOUBLE),
    check=k.Choice(e.StabilityCheck), stability=k.Made("Stability"))
stability_free = Function[None]("bfsens_stability_free", k.VOID, stability=k.Given("Stability"))
stability_warn = Function[None](
    "bfsens_stability_warn", k.STATUS, stability=k.Given("Stability"), intended=k.Given("Modes"),
    mode=k.INDEX)
stability_verdict = Function[int](
    "bfsens_stability_verdict", k.Choice(e.Verdict), stability=k.Given("Stability"))
stability_growth = Function[float]("bfsens_stability_growth", k.DOUBLE, stability=k.Given("Stability"))
stability_frequency = Function[float]("bfsens_stability_frequency", k.DOUBLE, stability=k.Given("Stability"))
stability_beta = Function[float]("bfsens_stability_beta", k.DOUBLE, stability=k.Given("Stability"))
stability_parity = Function[int](
    "bfsens_stability_parity", k.Choice(e.Parity), stability=k.Given("Stability"))
stability_beta_count = Function[int]("bfsens_stability_beta_count", k.INDEX, stability=k.Given("Stability"))
stability_betas = Function[Array](
    "bfsens_stability_betas", k.STATUS, stability=k.Given("Stability"), betas=k.OutputArray(k.DOUBLE))
modes_unstable_count = Function[int]("bfsens_modes_unstable_count", k.INDEX, modes=k.Given("Modes"))
modes_uncleared = Function[tuple[int, Array]](
    "bfsens_modes_uncleared", k.STATUS, modes=k.Given("Modes"), is_left=k.Output(k.INT),
    patch=k.OutputArray(k.DOUBLE))
flow_search_onset = Function[tuple[float, float, float]](
    "bfsens_flow_search_onset", k.STATUS, flow=k.Given("Flow"), beta_min=k.DOUBLE, beta_max=k.DOUBLE,
    parity=k.Choice(e.Parity), shift=k.InputArray(k.DOUBLE), viscosity=k.Output(k.DOUBLE),
    beta=k.Output(k.DOUBLE), frequency=k.Output(k.DOUBLE))
study_create = Function[None](
    "bfsens_study_create", k.STATUS, context=k.Given("Context"), kind=k.TEXT, study=k.Made("Study"))
study_free = Function[None]("bfsens_study_free", k.VOID, study=k.Given("Study"))
study_set = Function[None]("bfsens_study_set", k.STATUS, study=k.Given("Study"), name=k.TEXT, text=k.TEXT)
study_set_number = Function[None](
    "bfsens_study_set_number", k.STATUS, study=k.Given("Study"), name=k.TEXT, value=k.DOUBLE)
study_set_numbers = Function[None](
    "bfsens_study_set_numbers", k.STATUS, study=k.Given("Study"), name=k.TEXT, values=k.InputArray(k.DOUBLE))
study_set_mesh = Function[None](
    "bfsens_study_set_mesh", k.STATUS, study=k.Given("Study"), mesh=k.Given("Mesh"))
study_set_flow = Function[None](
    "bfsens_study_set_flow", k.STATUS, study=k.Given("Study"), flow=k.Given("Flow"))
study_set_objective = Function[None](
    "bfsens_study_set_objective", k.STATUS, study=k.Given("Study"), objective=k.Given("Objective"))
study_set_control = Function[None](
    "bfsens_study_set_control", k.STATUS, study=k.Given("Study"), control=k.Given("Control"))
study_set_vector = Function[None](
    "bfsens_study_set_vector", k.STATUS, study=k.Given("Study"), vector=k.InputArray(k.DOUBLE))
study_is_set = Function[int]("bfsens_study_is_set", k.INT, study=k.Given("Study"), name=k.TEXT)
study_setting = Function[str]("bfsens_study_setting", k.TEXT, study=k.Given("Study"), name=k.TEXT)
study_setting_number = Function[float](
    "bfsens_study_setting_number", k.DOUBLE, study=k.Given("Study"), name=k.TEXT, index=k.INDEX)
study_set_observer = Function[None](
    "bfsens_study_set_observer", k.STATUS, study=k.Given("Study"), observer=observer_fn, data=k.DATA)
study_point_count = Function[int]("bfsens_study_point_count", k.INDEX, study=k.Given("Study"))
study_set_group = Function[None](
    "bfsens_study_set_group", k.STATUS, study=k.Given("Study"), rank=k.INT, size=k.INT, spread=k.INT,
    share=share_fn, data=k.DATA)
study_check = Function[None]("bfsens_study_check", k.STATUS, study=k.Given("Study"))
study_run = Function[None]("bfsens_study_run", k.STATUS, study=k.Given("Study"))
study_number = Function[float]("bfsens_study_number", k.DOUBLE, study=k.Given("Study"), path=k.TEXT)
study_text = Function[str]("bfsens_study_text", k.TEXT, study=k.Given("Study"), path=k.TEXT)
study_length = Function[int]("bfsens_study_length", k.INDEX, study=k.Given("Study"), path=k.TEXT)
study_numbers = Function[Array](
    "bfsens_study_numbers", k.STATUS, study=k.Given("Study"), path=k.TEXT, item=k.TEXT,
    values=k.OutputArray(k.DOUBLE))
study_json = Function[str]("bfsens_study_json", k.TEXT, study=k.Given("Study"), path=k.TEXT, details=k.INT)
study_mesh = Function[None]("bfsens_study_mesh", k.STATUS, study=k.Given("Study"), mesh=k.Made("Mesh"))
study_flow = Function[None]("bfsens_study_flow", k.STATUS, study=k.Given("Study"), flow=k.Made("Flow"))
study_objective = Function[None](
    "bfsens_study_objective", k.STATUS, study=k.Given("Study"), objective=k.Made("Objective"))
study_control = Function[None](
    "bfsens_study_control", k.STATUS, study=k.Given("Study"), control=k.Made("Control"))
study_response = Function[None](
    "bfsens_study_response", k.STATUS, study=k.Given("Study"), response=k.Made("Response"))
study_modes = Function[None]("bfsens_study_modes", k.STATUS, study=k.Given("Study"), modes=k.Made("Modes"))
study_gain = Function[None]("bfsens_study_gain", k.STATUS, study=k.Given("Study"), gain=k.Made("Gain"))
study_transient = Function[None](
    "bfsens_study_transient", k.STATUS, study=k.Given("Study"), transient=k.Made("Transient"))
study_diagram = Function[None](
    "bfsens_study_diagram", k.STATUS, study=k.Given("Study"), diagram=k.Made("Diagram"))
study_steady = Function[None](
    "bfsens_study_steady", k.STATUS, study=k.Given("Study"), steady=k.Made("Steady"))
study_simulation = Function[None](
    "bfsens_study_simulation", k.STATUS, study=k.Given("Study"), simulation=k.Made("Simulation"))
study_field_size = Function[int](
    "bfsens_study_field_size", k.STATUS, study=k.Given("Study"), name=k.TEXT, size=k.Output(k.INDEX))
study_field = Function[Array](
    "bfsens_study_field", k.STATUS, study=k.Given("Study"), name=k.TEXT, values=k.OutputArray(k.DOUBLE))
control_write = Function[None](
    "bfsens_control_write", k.STATUS, control=k.Given("Control"), vector=k.InputArray(k.DOUBLE), path=k.TEXT)
kind_count = Function[int]("bfsens_kind_count", k.INDEX)
kind_find = Function[int]("bfsens_kind_find", k.INDEX, name=k.TEXT, nearest=k.INT)
kind_text = Function[str]("bfsens_kind_text", k.TEXT, kind=k.INDEX, about=k.Choice(e.About))
kind_takes = Function[int]("bfsens_kind_takes", k.INT, kind=k.INDEX, setting=k.INDEX)
setting_count = Function[int]("bfsens_setting_count", k.INDEX)
setting_find = Function[int]("bfsens_setting_find", k.INDEX, name=k.TEXT, nearest=k.INT)
setting_text = Function[str]("bfsens_setting_text", k.TEXT, setting=k.INDEX, about=k.Choice(e.About))
setting_has = Function[int]("bfsens_setting_has", k.INT, setting=k.INDEX, trait=k.Choice(e.Trait))
transient_compute = Function[None](
    "bfsens_transient_compute", k.STATUS, op=k.Given("Operator"), time=k.DOUBLE,
    transient=k.Made("Transient"))
transient_compute_best = Function[None](
    "bfsens_transient_compute_best", k.STATUS, op=k.Given("Operator"), transient=k.Made("Transient"))
transient_free = Function[None]("bfsens_transient_free", k.VOID, transient=k.Given("Transient"))
transient_time = Function[float]("bfsens_transient_time", k.DOUBLE, transient=k.Given("Transient"))
transient_energy_growth = Function[float](
    "bfsens_transient_energy_growth", k.DOUBLE, transient=k.Given("Transient"))
transient_time_step_error = Function[float](
    "bfsens_transient_time_step_error", k.DOUBLE, transient=k.Given("Transient"))
transient_disturbance = Function[Array](
    "bfsens_transient_disturbance", k.STATUS, transient=k.Given("Transient"), state=k.OutputArray(k.DOUBLE))
transient_outcome = Function[Array](
    "bfsens_transient_outcome", k.STATUS, transient=k.Given("Transient"), state=k.OutputArray(k.DOUBLE))
transient_point_count = Function[int](
    "bfsens_transient_point_count", k.INDEX, transient=k.Given("Transient"), curve=k.Choice(e.TransientCurve))
transient_points = Function[Array](
    "bfsens_transient_points", k.STATUS, transient=k.Given("Transient"), curve=k.Choice(e.TransientCurve),
    points=k.OutputArray(k.DOUBLE))
