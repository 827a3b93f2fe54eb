#include "options/options.h"

enum {
  FLOW = 1 << COMMAND_FLOW,
  OPTIMIZE = 1 << COMMAND_OPTIMIZE,
  EVALUATE = 1 << COMMAND_EVALUATE,
  MODES = 1 << COMMAND_MODES,
  GAIN = 1 << COMMAND_GAIN,
  VALIDATE = 1 << COMMAND_VALIDATE,
  SIMULATE = 1 << COMMAND_SIMULATE,
  MESH = 1 << COMMAND_MESH,
  REPRODUCE = 1 << COMMAND_REPRODUCE,
  NONLINEAR = VALIDATE | SIMULATE,
  OPTIMA = OPTIMIZE | NONLINEAR,
  TENSORS = OPTIMA | EVALUATE,
  CONTROLS = TENSORS | GAIN,
  FLOWS = CONTROLS | FLOW | MODES,
  ALL = FLOWS | MESH | REPRODUCE
};

const command_spec command_specs[COMMAND_COUNT] = {
    [COMMAND_FLOW] = {"flow", "[OPTION]...", "base flow, zeros of wall shear, forces",
                      "Solves the steady 2D flow, and lists each zero of the wall shear and the force on "
                      "each wall. With an objective, it also gives its value and its adjoint.",
                      "bfsens flow --re 100:700:100"},
    [COMMAND_OPTIMIZE] = {"optimize", "--wall TAGS [OPTION]...", "optimal control",
                          "Finds the control c cos(beta z) of unit norm that lowers the spanwise mean of the "
                          "objective most. At the amplitude eps, that mean changes by eps^2 times the mean "
                          "shift. Without --beta, it finds the best wavenumber.",
                          "bfsens optimize --wall upper --beta 0.6"},
    [COMMAND_EVALUATE] =
        {"evaluate", "--wall TAGS --profile FILE --beta B [OPTION]...", "effect of a given control",
         "Finds the effect of your own control on the objective, to second order and term by term.",
         "bfsens evaluate --wall upper --profile jet.csv --beta 0.6"},
    [COMMAND_MODES] = {"modes", "[OPTION]...", "global modes",
                       "Finds the least stable global modes at each wavenumber (by default 0), or the onset "
                       "of instability. A mode grows as exp(lambda t).",
                       "bfsens modes --re 700 --beta 0.5:1.5 --onset"},
    [COMMAND_GAIN] =
        {"gain", "--wall TAGS [OPTION]...", "optimal gain",
         "Finds the forcing of unit norm whose response has the largest velocity norm, at each wavenumber "
         "(by default 0) and frequency. The gain is a ratio of amplitudes, not of energies.",
         "bfsens gain --wall upper --beta 0.1:2:0.1"},
    [COMMAND_VALIDATE] = {"validate", "--wall TAGS --beta B --amplitude E [OPTION]...",
                          "steady nonlinear 3D flow beside the prediction",
                          "Solves the steady nonlinear 3D flow under the optimal control, or under a given "
                          "profile, and sets the change of the mean objective beside the prediction.",
                          "bfsens validate --wall upper --beta 0.6 --amplitude 0.0005,0.001,0.002"},
    [COMMAND_SIMULATE] =
        {"simulate", "--wall TAGS --beta B --amplitude E [OPTION]...", "unsteady 3D flow",
         "Steps the 3D flow in time under the optimal control, or under a given profile. With --out, it "
         "writes checkpoints, and the same command goes on from the last one.",
         "bfsens simulate --wall upper --beta 0.6 --amplitude 0.002 --time 200 --out run"},
    [COMMAND_MESH] = {"mesh", "FILE [OPTION]...", "what a mesh file holds: size, boundaries, quality",
                      "Reads a Gmsh, FreeFem++ or Medit mesh, and reports its size, its quality and the tags "
                      "that --bc can name.",
                      "bfsens mesh cylinder.msh --out tags"},
    [COMMAND_REPRODUCE] = {"reproduce", "--out DIR [OPTION]...", "the paper's study, as a report",
                           "Computes the study of Yim, Shukla, Gallaire and Boujo (arXiv:1907.01774), and "
                           "writes it as report.html, with our figures beside the paper's.",
                           "bfsens reproduce --out report"},
};

const option_spec option_specs[OPTION_COUNT] = {
    [OPT_RE] = {"re", "LIST", SYNTAX_LIST, FLOWS,
                "Reynolds number: peak inflow speed times step height over viscosity", "500",
                .traits = TRAIT_POSITIVE | TRAIT_INCIDENTAL, .heading = "The built-in step"},
    [OPT_EXPANSION_RATIO] = {"expansion-ratio", "R", SYNTAX_NUMBER, FLOWS,
                             "height of the outlet over that of the inlet", "2", .traits = TRAIT_POSITIVE},
    [OPT_INLET_LENGTH] = {"inlet-length", "L", SYNTAX_NUMBER, FLOWS, "in step heights", "5",
                          .traits = TRAIT_POSITIVE},
    [OPT_OUTLET_LENGTH] = {"outlet-length", "L", SYNTAX_NUMBER, FLOWS, "in step heights", "50",
                           .traits = TRAIT_POSITIVE},
    [OPT_REFINE] = {"refine", "F", SYNTAX_NUMBER, FLOWS | REPRODUCE, "mesh density; 2 halves every cell", "1",
                    .traits = TRAIT_POSITIVE},
    [OPT_CORNER_CELL] = {"corner-cell", "SIZE", SYNTAX_NUMBER, FLOWS,
                         "size of the cells at the corner (default: 0.001 over the square of the density)",
                         .traits = TRAIT_POSITIVE},

    [OPT_MESH] = {"mesh", "FILE", SYNTAX_INPUT, FLOWS | MESH, "a Gmsh, FreeFem++ or Medit mesh of triangles",
                  .heading = "Your own geometry"},
    [OPT_REGION] = {"region", "TAGS", SYNTAX_TEXT, FLOWS | MESH,
                    .help = "the surfaces that are fluid (default: all)"},
    [OPT_VISCOSITY] = {"viscosity", "LIST", SYNTAX_LIST, FLOWS, "kinematic viscosity, in the mesh's units",
                       .traits = TRAIT_POSITIVE | TRAIT_INCIDENTAL},
    [OPT_BC] = {"bc", "TAGS=KIND", SYNTAX_CONDITION, FLOWS,
                "a boundary condition: wall, outflow, symmetry, parabolic:PEAK, or velocity:UX,UY with "
                "numbers or formulas in x and y. Repeat it until every boundary has one",
                .traits = TRAIT_REPEATS, .choices = "wall outflow symmetry parabolic velocity"},
    [OPT_ANTISYMMETRIC] =
        {"antisymmetric", NULL, SYNTAX_FLAG, FLOWS,
         .help = "disturbances are odd about symmetry boundaries, like vortex shedding (default: even)"},

    [OPT_ORDER] = {"order", "K", SYNTAX_INTEGER, FLOWS | REPRODUCE,
                   "degree of the velocity, 2 to 6 (default: 4; on your own mesh, 3 above 2,500 triangles "
                   "and 2 above 10,000)",
                   .low = 2, .high = 6, .heading = "The base flow"},
    [OPT_BODY_FORCE] = {"body-force", "FX,FY", SYNTAX_FORMULAS, FLOWS,
                        .help = "a steady force on the base flow: numbers or formulas in x and y"},
    [OPT_LOAD] = {"load", "FILE", SYNTAX_INPUT, FLOWS,
                  .help = "start from a saved flow. With another mesh, order, Re or condition, it is "
                          "interpolated and converged again"},
    [OPT_SAVE] = {"save", "FILE", SYNTAX_OUTPUT, FLOWS, "save the flow with its mesh and conditions",
                  .traits = TRAIT_INCIDENTAL},

    [OPT_OBJECTIVE] =
        {"objective", "O", SYNTAX_OBJECTIVE, TENSORS | FLOW,
         "reattachment[:WALL], separation[:WALL], length:WALL (of a bubble), bubble:Y (where u changes sign "
         "on y = Y), drag:WALL, lift:WALL, growth or frequency. Repeat it for a sum, with weights as in "
         "0.5*drag:WALL (default: reattachment, on the step's lower wall or on any wall of your own mesh)",
         .traits = TRAIT_REPEATS,
         .choices = "reattachment separation length bubble drag lift growth frequency",
         .heading = "The objective"},
    [OPT_NEAR] = {"near", "X", SYNTAX_NUMBER, TENSORS | FLOW,
                  .help = "take the zero nearest to x = X, not that of the longest bubble. One term of a sum "
                          "takes @X after it"},
    [OPT_MAXIMIZE] = {"maximize", NULL, SYNTAX_FLAG, OPTIMA,
                      .help = "raise the objective instead of lowering it"},

    [OPT_WALL] = {"wall", "TAGS", SYNTAX_TEXT, CONTROLS,
                  "where the control acts: names or numbers between commas. The step has upper, upstream, "
                  "step and lower",
                  .heading = "The control"},
    [OPT_ACTUATOR] =
        {"actuator", "A", SYNTAX_CHOICE, CONTROLS,
         "normal (positive into the fluid), tangential, spanwise, velocity (all three), deformation or force",
         "normal", .choices = "normal tangential spanwise velocity deformation force"},
    [OPT_WINDOW] = {"window", "X0:X1[,Y0:Y1]", SYNTAX_WINDOW, CONTROLS,
                    .help = "keep the control within this box; an end that is left out is open. A force "
                            "takes it in place of --wall"},
    [OPT_TAPER] = {"taper", "LENGTH", SYNTAX_NUMBER, CONTROLS,
                   "fade the control to 0 over this length at ends and corners", .high = 1e300},
    [OPT_FILTER] =
        {"filter", "EDGE,STEEPNESS", SYNTAX_FILTER, OPTIMA | GAIN,
         .help = "multiply the control by 1 / (exp(STEEPNESS (x - EDGE)) + 1), or none (default: the paper's "
                 "-0.02,500 for a free deformation of the step's upstream wall, otherwise none)"},
    [OPT_SMOOTHING] = {"smoothing", "LENGTH", SYNTAX_NUMBER, OPTIMA | GAIN,
                       "use the H1 norm with this length scale, for a smooth control", .high = 1e300},
    [OPT_BASIS] = {"basis", "FILE", SYNTAX_INPUT, OPTIMA | GAIN,
                   "one shape, as for --profile. Repeat it; the control is then a combination of the shapes",
                   .traits = TRAIT_REPEATS},
    [OPT_SLOTS] = {"slots", "N|X0:X1,...", SYNTAX_SLOTS, OPTIMA | GAIN,
                   .help = "combine slots with a sin^2 profile: N equal ones along the control, or one on "
                           "each interval of x"},
    [OPT_PROFILE] = {"profile", "FILE", SYNTAX_INPUT, EVALUATE | NONLINEAR,
                     .help = "the control, as CSV with the header x,value (or s,value, by arc length). It is "
                             "0 outside its range, and is neither normalised nor filtered"},
    [OPT_CONTROL_PARITY] = {"control-parity", "P", SYNTAX_CHOICE, TENSORS,
                            "even or odd about symmetry boundaries (default: as --antisymmetric says, unless "
                            "that is about a mode)",
                            .choices = "even odd"},

    [OPT_BETA] = {"beta", "B", SYNTAX_BETA, CONTROLS | MODES,
                  "spanwise wavenumber: 1, a list such as 0.6,1 or 0.1:2:0.1, best, or best:LOW:HIGH",
                  .traits = TRAIT_INCIDENTAL, .high = 1e300, .heading = "The analysis"},
    [OPT_2D] = {"2d", NULL, SYNTAX_FLAG, OPTIMIZE | EVALUATE,
                .help = "a control that is uniform in z. With --beta, optimize gives the amplitude above "
                        "which the 3D one wins"},
    [OPT_COUNT] = {"count", "N", SYNTAX_INTEGER, OPTIMIZE | MODES | VALIDATE,
                   "how many optima (default: 1), modes (5) or Bloch eigenvalues of each family (2)",
                   .low = 1, .high = 1000},
    [OPT_SHIFT] =
        {"shift", "RE,IM", SYNTAX_TUPLE, TENSORS | MODES | FLOW,
         "take the eigenvalues nearest to this point, which is quicker than a search for the least stable",
         .low = 1, .high = 2},
    [OPT_MODE] = {"mode", "N", SYNTAX_INTEGER, TENSORS | MODES | FLOW,
                  "which mode is the objective, or is drawn and probed, counted from the least stable", "1",
                  .low = 1, .high = 1000},
    [OPT_OMEGA] = {"omega", "LIST", SYNTAX_LIST, GAIN, "angular frequency of the forcing", .fallback = "0"},
    [OPT_ONSET] = {"onset", NULL, SYNTAX_FLAG, MODES | VALIDATE,
                   .help = "find the threshold of instability: for modes, the critical Re or viscosity over "
                           "--beta LOW:HIGH; for validate, the amplitude, with --bloch"},
    [OPT_SECOND_HARMONIC] = {"second-harmonic", NULL, SYNTAX_FLAG, OPTIMIZE | EVALUATE,
                             "also find the cos(2 beta z) part, which --json and --out always have",
                             .traits = TRAIT_INCIDENTAL},
    [OPT_STABILITY] = {"stability", "S", SYNTAX_CHOICE, CONTROLS,
                       "how hard to look for an instability at the control's wavenumber: none, quick or full "
                       "(default: full for the flow round a body, otherwise quick)",
                       .choices = "none quick full"},
    [OPT_ESTIMATE_ERROR] =
        {"estimate-error", NULL, SYNTAX_FLAG, FLOWS,
         .help = "estimate the error of each figure, by solving again with the next two orders"},
    [OPT_PROBE] = {"probe", "X,Y", SYNTAX_TUPLE, FLOWS,
                   "give the fields at this point; simulate takes X,Y,Z. Repeat it for more",
                   .traits = TRAIT_REPEATS, .low = 2, .high = 3},

    [OPT_AMPLITUDE] = {"amplitude", "E", SYNTAX_LIST, TENSORS,
                       "amplitude of the control; validate takes a list. For optimize and evaluate it sets "
                       "that of the predicted line and 3D field",
                       .high = 1e300, .heading = "Finite amplitude"},
    [OPT_HARMONICS] = {"harmonics", "K", SYNTAX_INTEGER, NONLINEAR,
                       "the highest spanwise harmonic (default: as many as validate needs; 4 for simulate)",
                       .low = 1, .high = 32},
    [OPT_DEPARTURE] = {"departure", "FRACTION", SYNTAX_NUMBER, VALIDATE,
                       "find the amplitude at which the prediction is off by this fraction; 0 does not look "
                       "(default: 0.1 for a list of amplitudes)",
                       .high = 10},
    [OPT_BLOCH] = {"bloch", "FAMILIES", SYNTAX_CHOICE, VALIDATE,
                   "find the eigenvalues of the controlled flow near --shift: all, fundamental, subharmonic, "
                   "or one of those two with -varicose or -sinuous",
                   .choices = "fundamental-varicose fundamental-sinuous subharmonic-varicose "
                              "subharmonic-sinuous fundamental subharmonic all"},
    [OPT_NONLINEAR] = {"nonlinear", NULL, SYNTAX_FLAG, REPRODUCE,
                       .help = "add the checks at finite amplitude, which are slow"},

    [OPT_TIME] = {"time", "T", SYNTAX_NUMBER, SIMULATE, "when to stop", "100",
                  .traits = TRAIT_POSITIVE | TRAIT_INCIDENTAL, .heading = "Time stepping"},
    [OPT_TIME_STEP] = {"time-step", "DT", SYNTAX_NUMBER, SIMULATE,
                       "only the physics limits it: take 40 or more for each period", "0.25",
                       .traits = TRAIT_POSITIVE},
    [OPT_WAVELENGTHS] = {"wavelengths", "N", SYNTAX_INTEGER, SIMULATE,
                         "the span: 1 wavelength, or 2 to allow a subharmonic", "1", .low = 1, .high = 2},
    [OPT_START] = {"start", "FLOW", SYNTAX_CHOICE, SIMULATE,
                   "base (the 2D flow) or steady (the steady controlled flow)", "base",
                   .choices = "base steady"},
    [OPT_PERTURB] = {"perturb", "SIZE", SYNTAX_NUMBER, SIMULATE,
                     "velocity of the random disturbance that breaks the symmetry", "1e-6", .high = 1e300},
    [OPT_SEED] = {"seed", "N", SYNTAX_INTEGER, SIMULATE, "of that disturbance", "1", .high = 1e9},
    [OPT_SNAPSHOT_INTERVAL] = {"snapshot-interval", "T", SYNTAX_NUMBER, SIMULATE,
                               "write the 3D field this often in simulated time, as a series for ParaView",
                               .traits = TRAIT_POSITIVE},
    [OPT_CHECKPOINT_INTERVAL] = {"checkpoint-interval", "SECONDS", SYNTAX_NUMBER, SIMULATE,
                                 "write a checkpoint this often, by the clock", "60",
                                 .traits = TRAIT_INCIDENTAL, .high = 1e300},

    [OPT_OUT] = {"out", "DIR", SYNTAX_OUTPUT, ALL,
                 "write tables, figures and VTU files there. A sweep that was stopped goes on from what the "
                 "folder holds",
                 .traits = TRAIT_INCIDENTAL, .heading = "Output"},
    [OPT_VTU_3D] = {"vtu-3d", NULL, SYNTAX_FLAG, TENSORS, .help = "also write the 3D field at --amplitude"},
    [OPT_LAYERS] = {"layers", "N", SYNTAX_INTEGER, TENSORS, "of cells across the span of a 3D field", "16",
                    .low = 2, .high = 1024},
    [OPT_TENSOR] = {"tensor", NULL, SYNTAX_FLAG, OPTIMIZE,
                    "also write the tensor and the norm as dense matrices", .traits = TRAIT_INCIDENTAL},
    [OPT_JSON] = {"json", NULL, SYNTAX_FLAG, ALL, "print one JSON document instead of tables",
                  .traits = TRAIT_INCIDENTAL},
    [OPT_QUIET] = {"quiet", NULL, SYNTAX_FLAG, ALL, "print no progress, notes or warnings on standard error",
                   .traits = TRAIT_INCIDENTAL},
    [OPT_VERBOSE] = {"verbose", NULL, SYNTAX_FLAG, ALL,
                     "log each stage, and count the factorisations and solves", .traits = TRAIT_INCIDENTAL},

    [OPT_CASE] = {"case", "FILE", SYNTAX_INPUT, ALL, "read options from an INI file; the command line wins",
                  .traits = TRAIT_INCIDENTAL, .heading = "General"},
    [OPT_THREADS] = {"threads", "N", SYNTAX_INTEGER, ALL,
                     "results do not depend on it (default, or 0: one for each core)",
                     .traits = TRAIT_INCIDENTAL, .high = 1024},
    [OPT_MEMORY] = {"memory", "GB", SYNTAX_NUMBER, FLOWS | REPRODUCE,
                    "use fewer threads where their factors would not fit in this (default: half of the "
                    "machine's memory)",
                    .traits = TRAIT_POSITIVE | TRAIT_INCIDENTAL},
    [OPT_HELP] = {"help", NULL, SYNTAX_FLAG, ALL, .help = "print this help"},
    [OPT_VERSION] = {"version", NULL, SYNTAX_FLAG, ALL, .help = "print the version"},
};
