#include "study/settings/options.h"

#include <stddef.h>

enum {
  FLOW = 1 << BFS_KIND_FLOW,
  OPTIMIZE = 1 << BFS_KIND_OPTIMIZE,
  EVALUATE = 1 << BFS_KIND_EVALUATE,
  MODES = 1 << BFS_KIND_MODES,
  GAIN = 1 << BFS_KIND_GAIN,
  TRANSIENT = 1 << BFS_KIND_TRANSIENT,
  CONTINUE = 1 << BFS_KIND_CONTINUE,
  DESIGN = 1 << BFS_KIND_DESIGN,
  VALIDATE = 1 << BFS_KIND_VALIDATE | DESIGN, /* a design takes all the options of validate */

  SIMULATE = 1 << BFS_KIND_SIMULATE,
  MESH = 1 << BFS_KIND_MESH,
  REPRODUCE = 1 << BFS_KIND_REPRODUCE,
  NONLINEAR = VALIDATE | SIMULATE,
  OPTIMA = OPTIMIZE | NONLINEAR,
  TENSORS = OPTIMA | EVALUATE,
  CONTROLS = TENSORS | GAIN,
  FLOWS = CONTROLS | FLOW | MODES | TRANSIENT | CONTINUE,
  ALL = FLOWS | MESH | REPRODUCE
};

const bfs_kind_spec bfs_kinds[BFS_KIND_COUNT] = {
    [BFS_KIND_FLOW] = {"flow", "[OPTION]...", "base flow, zeros of wall shear, forces",
                       "Solves the steady 2D flow, and lists each zero of the wall shear and the force on "
                       "each wall. With an objective, it also gives its value and its adjoint.",
                       "bfsens flow --re 100:700:100"},
    [BFS_KIND_OPTIMIZE] =
        {"optimize", "--wall TAGS [OPTION]...", "optimal control",
         "Finds the control c cos(beta z) of unit norm that lowers the spanwise mean of the "
         "objective most. At the amplitude eps, that mean changes by eps^2 times the mean "
         "shift. Without --beta, it finds the best wavenumber.",
         "bfsens optimize --wall upper --beta 0.6"},
    [BFS_KIND_EVALUATE] =
        {"evaluate", "--wall TAGS --profile FILE --beta B [OPTION]...", "effect of a given control",
         "Finds the effect of your own control on the objective, to second order and term by term.",
         "bfsens evaluate --wall upper --profile jet.csv --beta 0.6"},
    [BFS_KIND_MODES] = {"modes", "[OPTION]...", "global modes",
                        "Finds the least stable global modes at each wavenumber (by default 0), or the onset "
                        "of instability. A mode grows as exp(lambda t).",
                        "bfsens modes --re 700 --beta 0.5:1.5 --onset"},
    [BFS_KIND_GAIN] =
        {"gain", "--wall TAGS [OPTION]...", "optimal gain",
         "Finds the forcing of unit norm whose response has the largest velocity norm, at each wavenumber "
         "(by default 0) and frequency. The gain is a ratio of amplitudes, not of energies.",
         "bfsens gain --wall upper --beta 0.1:2:0.1"},
    [BFS_KIND_TRANSIENT] =
        {"transient", "[OPTION]...", "optimal transient growth",
         "Finds the disturbance whose energy grows most in a given time, at each wavenumber (by default 0).",
         "bfsens transient --beta 0 --time best"},
    [BFS_KIND_CONTINUE] = {"continue", "--to VALUE [OPTION]...", "branches of steady flows",
                           "Follows the steady flow in Re or in viscosity, round folds and onto the branches "
                           "that cross it, and finds where its stability changes.",
                           "bfsens continue --re 100 --to 700"},
    [BFS_KIND_VALIDATE] = {"validate", "--wall TAGS --beta B [OPTION]...",
                           "steady nonlinear 3D flow beside the prediction",
                           "Solves the steady nonlinear 3D flow under the optimal control, or under a given "
                           "profile, and sets the change of the mean objective beside the prediction.",
                           "bfsens validate --wall upper --beta 0.6 --amplitude 0.0005,0.001,0.002"},
    [BFS_KIND_DESIGN] =
        {"design", "--wall TAGS --beta B --amplitude E [OPTION]...", "optimal control at finite amplitude",
         "Finds the control of unit norm that lowers the spanwise mean of the objective most in the "
         "nonlinear flow, at each amplitude. It starts from the small-amplitude optimum.",
         "bfsens design --wall upper --beta 1.2 --amplitude 0.01"},
    [BFS_KIND_SIMULATE] =
        {"simulate", "--wall TAGS --beta B --amplitude E [OPTION]...", "unsteady 3D flow",
         "Steps the 3D flow in time under the optimal control, or under a given profile. With --out, it "
         "writes checkpoints, and the same command goes on from the last one.",
         "bfsens simulate --wall upper --beta 0.6 --amplitude 0.002 --time 200 --out run"},
    [BFS_KIND_MESH] =
        {"mesh", "FILE [OPTION]...", "what a mesh file holds: size, boundaries, quality",
         "Reads a Gmsh, FreeFem++ or Medit mesh, and reports its size, its quality and the tags "
         "that --bc can name.",
         "bfsens mesh cylinder.msh --out tags"},
    [BFS_KIND_REPRODUCE] = {"reproduce", "--out DIR [OPTION]...", "the paper's study, as a report",
                            "Computes the study of Yim, Shukla, Gallaire and Boujo (arXiv:1907.01774), and "
                            "writes it as report.html, with our figures beside the paper's.",
                            "bfsens reproduce --out report"},
};

const bfs_option_spec bfs_options[BFS_OPTION_COUNT] = {
    [BFS_OPT_RE] = {"re", "LIST", BFS_SYNTAX_LIST, FLOWS,
                    "Reynolds number: peak inflow speed times step height over viscosity", "500",
                    .traits = BFS_TRAIT_POSITIVE | BFS_TRAIT_INCIDENTAL, .heading = "The built-in step"},
    [BFS_OPT_EXPANSION_RATIO] = {"expansion-ratio", "R", BFS_SYNTAX_NUMBER, FLOWS,
                                 "height of the outlet over that of the inlet", "2",
                                 .traits = BFS_TRAIT_POSITIVE},
    [BFS_OPT_INLET_LENGTH] = {"inlet-length", "L", BFS_SYNTAX_NUMBER, FLOWS, "in step heights", "5",
                              .traits = BFS_TRAIT_POSITIVE},
    [BFS_OPT_OUTLET_LENGTH] = {"outlet-length", "L", BFS_SYNTAX_NUMBER, FLOWS, "in step heights", "50",
                               .traits = BFS_TRAIT_POSITIVE},
    [BFS_OPT_REFINE] = {"refine", "F", BFS_SYNTAX_NUMBER, FLOWS | REPRODUCE,
                        "mesh density; 2 halves every cell", "1", .traits = BFS_TRAIT_POSITIVE},
    [BFS_OPT_CORNER_CELL] =
        {"corner-cell", "SIZE", BFS_SYNTAX_NUMBER, FLOWS,
         "size of the cells at the corner (default: 0.001 over the square of the density)",
         .traits = BFS_TRAIT_POSITIVE},

    [BFS_OPT_MESH] = {"mesh", "FILE", BFS_SYNTAX_INPUT, FLOWS | MESH, "a Gmsh, FreeFem++ or Medit mesh",
                      .heading = "Your own geometry"},
    [BFS_OPT_REGION] = {"region", "TAGS", BFS_SYNTAX_TEXT, FLOWS | MESH,
                        .help = "the surfaces that are fluid (default: all)"},
    [BFS_OPT_CORNER_ANGLE] = {"corner-angle", "DEG", BFS_SYNTAX_NUMBER, FLOWS | MESH,
                              "a polygonal wall that turns by less than this at its nodes stands for a "
                              "smooth one; 0 keeps the polygon",
                              "35", .high = 90},
    [BFS_OPT_IMPORT] = {"import", "FILE", BFS_SYNTAX_INPUT, FLOWS,
                        .help = "another code's mesh and flow, as .vtm, .vtu or .vtk. With --mesh too, the "
                                "flow is carried onto that mesh"},
    [BFS_OPT_VELOCITY_NAME] =
        {"velocity-name", "NAME", BFS_SYNTAX_TEXT, FLOWS,
         .help = "the field of --import that is the velocity, or two scalar ones as in ux,uy"},
    [BFS_OPT_VISCOSITY] = {"viscosity", "LIST", BFS_SYNTAX_LIST, FLOWS,
                           "kinematic viscosity, in the mesh's units",
                           .traits = BFS_TRAIT_POSITIVE | BFS_TRAIT_INCIDENTAL},
    [BFS_OPT_BC] = {"bc", "TAGS=KIND", BFS_SYNTAX_CONDITION, FLOWS,
                    "a boundary condition: wall (or noslip), slip, symmetry, outflow, pressure:P, "
                    "parabolic:PEAK, plug:SPEED, table:FILE, periodic:OTHER, or velocity:UX,UY with numbers "
                    "or formulas in x and y. Repeat it until every boundary has one. A tag may be a place, "
                    "such as x:0 or x:0:5/y:1",
                    .traits = BFS_TRAIT_REPEATS,
                    .choices =
                        "wall outflow symmetry parabolic velocity slip noslip plug table pressure periodic"},
    [BFS_OPT_ANTISYMMETRIC] = {"antisymmetric", "[TAGS]", BFS_SYNTAX_FLAG_OR_TAGS, FLOWS,
                               .help = "disturbances are odd about these symmetry boundaries, or about all, "
                                       "like vortex shedding (default: even)"},

    [BFS_OPT_ORDER] =
        {"order", "K", BFS_SYNTAX_INTEGER, FLOWS | REPRODUCE,
         "degree of the velocity, 2 to 6 (default: 4; on your own mesh, 3 above 2,500 triangles "
         "and 2 above 10,000)",
         .low = 2, .high = 6, .heading = "The base flow"},
    [BFS_OPT_BODY_FORCE] = {"body-force", "FX,FY", BFS_SYNTAX_FORMULAS, FLOWS,
                            .help = "a steady force on the base flow: numbers or formulas in x and y"},
    [BFS_OPT_LOAD] = {"load", "FILE", BFS_SYNTAX_INPUT, FLOWS,
                      .help = "start from a saved flow. With another mesh, order, Re or condition, it is "
                              "interpolated and converged again"},
    [BFS_OPT_SAVE] = {"save", "FILE", BFS_SYNTAX_OUTPUT, FLOWS, "save the flow with its mesh and conditions",
                      .traits = BFS_TRAIT_INCIDENTAL},
    [BFS_OPT_BRANCH] = {"branch", "B", BFS_SYNTAX_CHOICE, FLOWS,
                        "stable leaves a flow with an unstable steady 2D mode for the stable branch; mirror "
                        "takes the other side",
                        .choices = "stable mirror"},
    [BFS_OPT_TO] = {"to", "VALUE", BFS_SYNTAX_NUMBER, CONTINUE,
                    "the Re of the step, or otherwise the viscosity, up to which the flow is followed",
                    .traits = BFS_TRAIT_POSITIVE},

    [BFS_OPT_OBJECTIVE] =
        {"objective", "O", BFS_SYNTAX_OBJECTIVE, TENSORS | FLOW | CONTINUE,
         "reattachment[:WALL], separation[:WALL], length:WALL (of a bubble), bubble:Y (where u changes sign "
         "on y = Y), drag:WALL, lift:WALL, growth or frequency. Repeat it for a sum, with weights as in "
         "0.5*drag:WALL (default: reattachment, on the step's lower wall or on any wall of your own mesh)",
         .traits = BFS_TRAIT_REPEATS,
         .choices = "reattachment separation length bubble drag lift growth frequency",
         .heading = "The objective"},
    [BFS_OPT_NEAR] = {"near", "X", BFS_SYNTAX_NUMBER, TENSORS | FLOW | CONTINUE,
                      .help =
                          "take the zero nearest to x = X, not that of the longest bubble. One term of a sum "
                          "takes @X after it"},
    [BFS_OPT_MAXIMIZE] = {"maximize", NULL, BFS_SYNTAX_FLAG, OPTIMA,
                          .help = "raise the objective instead of lowering it"},

    [BFS_OPT_WALL] =
        {"wall", "TAGS", BFS_SYNTAX_TEXT, CONTROLS,
         "where the control acts: names or numbers between commas. The step has upper, upstream, "
         "step and lower",
         .heading = "The control"},
    [BFS_OPT_ACTUATOR] =
        {"actuator", "A", BFS_SYNTAX_CHOICE, CONTROLS,
         "normal (positive into the fluid), tangential, spanwise, velocity (all three), deformation or force",
         "normal", .choices = "normal tangential spanwise velocity deformation force"},
    [BFS_OPT_WINDOW] = {"window", "X0:X1[,Y0:Y1]", BFS_SYNTAX_WINDOW, CONTROLS,
                        .help = "keep the control within this box; an end that is left out is open. A force "
                                "takes it in place of --wall"},
    [BFS_OPT_TAPER] = {"taper", "LENGTH", BFS_SYNTAX_NUMBER, CONTROLS,
                       "fade the control to 0 over this length at ends and corners", .high = BFS_UNBOUNDED},
    [BFS_OPT_FILTER] =
        {"filter", "EDGE,STEEPNESS", BFS_SYNTAX_FILTER, OPTIMA | GAIN,
         .help = "multiply the control by 1 / (exp(STEEPNESS (x - EDGE)) + 1), or none (default: the paper's "
                 "-0.02,500 for a free deformation of the step's upstream wall, otherwise none)"},
    [BFS_OPT_SMOOTHING] = {"smoothing", "LENGTH", BFS_SYNTAX_NUMBER, OPTIMA | GAIN,
                           "use the H1 norm with this length scale, for a smooth control",
                           .high = BFS_UNBOUNDED},
    [BFS_OPT_BASIS] =
        {"basis", "FILE", BFS_SYNTAX_INPUT, OPTIMA | GAIN,
         "one shape, as for --profile. Repeat it; the control is then a combination of the shapes",
         .traits = BFS_TRAIT_REPEATS},
    [BFS_OPT_SLOTS] = {"slots", "N|X0:X1,...", BFS_SYNTAX_SLOTS, OPTIMA | GAIN,
                       .help =
                           "combine slots with a sin^2 profile: N equal ones along the control, or one on "
                           "each interval of x"},
    [BFS_OPT_PROFILE] = {"profile", "FILE", BFS_SYNTAX_INPUT, EVALUATE | NONLINEAR,
                         .help = "the control, as CSV with the header x,value (or s,value, by arc length); a "
                                 "force has x,y,force_x,force_y,force_z. It is 0 outside its range, and is "
                                 "neither normalised nor filtered"},
    [BFS_OPT_CONTROL_PARITY] =
        {"control-parity", "P", BFS_SYNTAX_CHOICE, TENSORS,
         "even or odd about symmetry boundaries (default: as --antisymmetric says, unless "
         "that is about a mode)",
         .choices = "even odd"},

    [BFS_OPT_BETA] = {"beta", "B", BFS_SYNTAX_SEARCH, CONTROLS | MODES | TRANSIENT,
                      "spanwise wavenumber: 1, a list such as 0.6,1 or 0.1:2:0.1, best, or best:LOW:HIGH",
                      .traits = BFS_TRAIT_INCIDENTAL, .high = BFS_UNBOUNDED, .heading = "The analysis"},
    [BFS_OPT_2D] = {"2d", NULL, BFS_SYNTAX_FLAG, OPTIMIZE | EVALUATE,
                    .help = "a control that is uniform in z. With --beta, optimize gives the amplitude above "
                            "which the 3D one wins"},
    [BFS_OPT_COUNT] = {"count", "N", BFS_SYNTAX_INTEGER, OPTIMIZE | MODES | VALIDATE,
                       "how many optima (default: 1), modes (5) or Bloch eigenvalues of each family (2)",
                       .low = 1, .high = 1000},
    [BFS_OPT_SHIFT] =
        {"shift", "RE,IM", BFS_SYNTAX_TUPLE, TENSORS | MODES | FLOW,
         "take the eigenvalues nearest to this point, which is quicker than a search for the least stable",
         .low = 1, .high = 2},
    [BFS_OPT_MODE] = {"mode", "N", BFS_SYNTAX_INTEGER, TENSORS | MODES | FLOW,
                      "which mode is the objective, or is drawn and probed, counted from the least stable",
                      "1", .low = 1, .high = 1000},
    [BFS_OPT_OMEGA] = {"omega", "LIST", BFS_SYNTAX_LIST, GAIN, "angular frequency of the forcing",
                       .fallback = "0"},
    [BFS_OPT_ONSET] = {"onset", NULL, BFS_SYNTAX_FLAG, MODES | VALIDATE,
                       .help =
                           "find the threshold of instability: for modes, the critical Re or viscosity over "
                           "--beta LOW:HIGH; for validate, the amplitude, with --bloch"},
    [BFS_OPT_SECOND_HARMONIC] = {"second-harmonic", NULL, BFS_SYNTAX_FLAG, OPTIMIZE | EVALUATE,
                                 "also find the cos(2 beta z) part, which --json and --out always have",
                                 .traits = BFS_TRAIT_INCIDENTAL},
    [BFS_OPT_STABILITY] = {"stability", "S", BFS_SYNTAX_CHOICE, FLOWS,
                           "how hard to look for an instability: none; quick (slow modes at beta); standard, "
                           "the default (all modes "
                           "at 0, beta and 2 beta); or full (all wavenumbers)",
                           .choices = "none quick full standard"},
    [BFS_OPT_NO_CHECKS] = {"no-checks", NULL, BFS_SYNTAX_FLAG, FLOWS,
                           "skip the stability check and the mesh check", .traits = BFS_TRAIT_INCIDENTAL},
    [BFS_OPT_ESTIMATE_ERROR] =
        {"estimate-error", NULL, BFS_SYNTAX_FLAG, FLOWS & ~CONTINUE,
         .help = "estimate the error of each figure, by solving again with the next two orders"},
    [BFS_OPT_ADAPT] = {"adapt", "TOL", BFS_SYNTAX_NUMBER, FLOWS,
                       "refine the mesh until the relative error of the main figure is under this",
                       .traits = BFS_TRAIT_POSITIVE},
    [BFS_OPT_PROBE] = {"probe", "X,Y", BFS_SYNTAX_TUPLE, FLOWS,
                       "give the fields at this point; simulate takes X,Y,Z. Repeat it for more",
                       .traits = BFS_TRAIT_REPEATS, .low = 2, .high = 3},
    [BFS_OPT_TORQUE_ABOUT] = {"torque-about", "X,Y", BFS_SYNTAX_TUPLE, FLOWS,
                              "the point about which the torque on each wall is taken", "0,0",
                              .traits = BFS_TRAIT_INCIDENTAL, .low = 2, .high = 2},

    [BFS_OPT_AMPLITUDE] = {"amplitude", "E", BFS_SYNTAX_LIST, TENSORS,
                           "amplitude of the control; validate takes a list, or picks its own. For optimize "
                           "and evaluate it sets "
                           "that of the predicted line and 3D field",
                           .high = BFS_UNBOUNDED, .heading = "Finite amplitude"},
    [BFS_OPT_HARMONICS] = {"harmonics", "K", BFS_SYNTAX_INTEGER, NONLINEAR,
                           "the highest spanwise harmonic (default: as many as the steady flow needs)",
                           .low = 1, .high = 32},
    [BFS_OPT_CONTROL_HARMONICS] = {"control-harmonics", "N", BFS_SYNTAX_INTEGER, DESIGN,
                                   "the control may hold cos(k beta z) for k = 1 to N", "1", .low = 1,
                                   .high = 32},
    [BFS_OPT_DEPARTURE] =
        {"departure", "FRACTION", BFS_SYNTAX_NUMBER, VALIDATE,
         "find the amplitude at which the prediction is off by this fraction; 0 does not look "
         "(default: 0.1 for a list of amplitudes)",
         .high = 10},
    [BFS_OPT_BLOCH] = {"bloch", "FAMILIES", BFS_SYNTAX_CHOICE, VALIDATE,
                       "find the least stable eigenvalues of the controlled flow, or those near --shift: "
                       "all, fundamental, subharmonic, "
                       "or one of those two with -varicose or -sinuous",
                       .choices = "fundamental-varicose fundamental-sinuous subharmonic-varicose "
                                  "subharmonic-sinuous fundamental subharmonic all"},
    [BFS_OPT_NONLINEAR] = {"nonlinear", NULL, BFS_SYNTAX_FLAG, REPRODUCE,
                           .help = "add the checks at finite amplitude, which are slow"},

    [BFS_OPT_TIME] =
        {"time", "T", BFS_SYNTAX_SEARCH, SIMULATE | TRANSIENT,
         .help = "when to stop (default: two passages through the domain); transient takes a list, or best",
         .traits = BFS_TRAIT_POSITIVE | BFS_TRAIT_INCIDENTAL, .heading = "Time stepping"},
    [BFS_OPT_TIME_STEP] =
        {"time-step", "DT", BFS_SYNTAX_NUMBER, SIMULATE,
         .help = "only the physics limits it (default: about 40 steps in a period of the flow's waves)",
         .traits = BFS_TRAIT_POSITIVE},
    [BFS_OPT_WAVELENGTHS] = {"wavelengths", "N", BFS_SYNTAX_INTEGER, SIMULATE,
                             "the span: 1 wavelength, or 2 to allow a subharmonic", "1", .low = 1, .high = 2},
    [BFS_OPT_START] = {"start", "FLOW", BFS_SYNTAX_CHOICE, SIMULATE,
                       "base (the 2D flow) or steady (the steady controlled flow)", "base",
                       .choices = "base steady"},
    [BFS_OPT_PERTURB] = {"perturb", "SIZE", BFS_SYNTAX_NUMBER, SIMULATE,
                         "velocity of the random disturbance that breaks the symmetry", "1e-6",
                         .high = BFS_UNBOUNDED},
    [BFS_OPT_SEED] = {"seed", "N", BFS_SYNTAX_INTEGER, SIMULATE, "of that disturbance", "1", .high = 1e9},
    [BFS_OPT_SNAPSHOT_INTERVAL] =
        {"snapshot-interval", "T", BFS_SYNTAX_NUMBER, SIMULATE,
         "write the 3D field this often in simulated time, as a series for ParaView",
         .traits = BFS_TRAIT_POSITIVE},
    [BFS_OPT_CHECKPOINT_INTERVAL] = {"checkpoint-interval", "SECONDS", BFS_SYNTAX_NUMBER, SIMULATE,
                                     "write a checkpoint this often, by the clock", "60",
                                     .traits = BFS_TRAIT_INCIDENTAL, .high = BFS_UNBOUNDED},

    [BFS_OPT_OUT] =
        {"out", "DIR", BFS_SYNTAX_OUTPUT, ALL,
         "write tables, figures and VTU files there. A sweep that was stopped goes on from what the "
         "folder holds",
         .traits = BFS_TRAIT_INCIDENTAL, .heading = "Output"},
    [BFS_OPT_VTU_3D] = {"vtu-3d", NULL, BFS_SYNTAX_FLAG, TENSORS,
                        .help = "also write the 3D field at --amplitude"},
    [BFS_OPT_LAYERS] = {"layers", "N", BFS_SYNTAX_INTEGER, TENSORS, "of cells across the span of a 3D field",
                        "16", .low = 2, .high = 1024},
    [BFS_OPT_TENSOR] = {"tensor", NULL, BFS_SYNTAX_FLAG, OPTIMIZE,
                        "also write the tensor and the norm as dense matrices",
                        .traits = BFS_TRAIT_INCIDENTAL},
    [BFS_OPT_EXPORT] =
        {"export", "FORMATS", BFS_SYNTAX_CHOICES, TENSORS & ~SIMULATE,
         "also write the control at --amplitude for a 3D code: stl, openfoam or csv, between commas",
         .traits = BFS_TRAIT_INCIDENTAL, .choices = "stl openfoam csv"},
    [BFS_OPT_JSON] = {"json", NULL, BFS_SYNTAX_FLAG, ALL, "print one JSON document instead of tables",
                      .traits = BFS_TRAIT_PRESENTATION},
    [BFS_OPT_QUIET] = {"quiet", NULL, BFS_SYNTAX_FLAG, ALL,
                       "print no progress, notes or warnings on standard error",
                       .traits = BFS_TRAIT_PRESENTATION},
    [BFS_OPT_VERBOSE] = {"verbose", NULL, BFS_SYNTAX_FLAG, ALL,
                         "log each stage, and count the factorisations and solves",
                         .traits = BFS_TRAIT_PRESENTATION},

    [BFS_OPT_CASE] = {"case", "FILE", BFS_SYNTAX_INPUT, ALL,
                      "read options from an INI file; the command line wins", .traits = BFS_TRAIT_INCIDENTAL,
                      .heading = "General"},
    [BFS_OPT_THREADS] = {"threads", "N", BFS_SYNTAX_INTEGER, ALL,
                         "results do not depend on it (default, or 0: one for each core)",
                         .traits = BFS_TRAIT_INCIDENTAL, .high = 1024},
    [BFS_OPT_MEMORY] = {"memory", "GB", BFS_SYNTAX_NUMBER, FLOWS | REPRODUCE,
                        "use fewer threads where their factors would not fit in this (default: half of the "
                        "machine's memory)",
                        .traits = BFS_TRAIT_POSITIVE | BFS_TRAIT_INCIDENTAL},
    [BFS_OPT_NEWTON_TOLERANCE] = {"newton-tolerance", "TOL", BFS_SYNTAX_NUMBER, FLOWS,
                                  "the residual at which the base flow has converged (default: 1e-10)",
                                  .low = 1e-14, .high = 1e-4},
    [BFS_OPT_OPTIMUM_TOLERANCE] = {"optimum-tolerance", "TOL", BFS_SYNTAX_NUMBER, CONTROLS,
                                   "the residual at which an optimal control or gain has converged; its "
                                   "value is right to about the square of this (default: 1e-6)",
                                   .low = 1e-12, .high = 1e-2},
    [BFS_OPT_HELP] = {"help", NULL, BFS_SYNTAX_FLAG, ALL, "print this help",
                      .traits = BFS_TRAIT_PRESENTATION},
    [BFS_OPT_VERSION] = {"version", NULL, BFS_SYNTAX_FLAG, ALL, "print the version",
                         .traits = BFS_TRAIT_PRESENTATION},
};
