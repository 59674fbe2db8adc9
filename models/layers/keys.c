#include "models/layers/keys.h"

/* Functions of time, which a column of the log may give. */
#define DRIVEN .argument = IH_OF_TIME, .linear = true, .column = true
#define MEASURED DRIVEN, .joined = true
#define BY_TEMPERATURE .argument = IH_OF_TEMPERATURE

// clang-format off
#define LAYER(suffix, need, hidden) \
    {"thickness" suffix, IH_NUMBER, "m", need, "of the layer", IH_POSITIVE, .unlisted = (hidden)}, \
    {"k" suffix, IH_FUNCTION, "W/(m K)", "", "conductivity, a number or k(T)", IH_POSITIVE, \
     BY_TEMPERATURE, .unlisted = (hidden)}, \
    {"rho_cp" suffix, IH_FUNCTION, "J/(m3 K)", "", "heat capacity, a number or rho_cp(T)", IH_POSITIVE, \
     BY_TEMPERATURE, .unlisted = (hidden)}, \
    {"alpha" suffix, IH_NUMBER, "m2/s", "", "diffusivity, in place of either of those", IH_POSITIVE, \
     .unlisted = (hidden)}, \
    {"source" suffix, IH_FUNCTION, "W/m3", "", "heat released in the layer", DRIVEN, .unlisted = (hidden)}, \
    {"source_scale" suffix, IH_NUMBER, "", "1", "multiplies it", .linear = true, .unlisted = (hidden)}

#define FURTHER_LAYER(number) \
    {"contact_" #number, IH_NUMBER, "m2 K/W", "0", "resistance before a further layer; and so on, up to _8", \
     IH_NOT_NEGATIVE, .unlisted = (number) > 2}, \
    LAYER("_" #number, "", (number) > 2)

#define FACE(face, which, h_word) \
    {face "_temperature", IH_FUNCTION, "C", "", "holds " which, MEASURED}, \
    {face "_flux", IH_FUNCTION, "W/m2", "", "otherwise, what it absorbs", DRIVEN}, \
    {face "_flux_scale", IH_NUMBER, "", "1", "multiplies that", .linear = true}, \
    {face "_h", IH_FUNCTION, "W/(m2 K)", "", "convection, a number or h(T of the face)", IH_NOT_NEGATIVE, \
     .choices = (h_word), BY_TEMPERATURE}, \
    {face "_emissivity", IH_NUMBER, "", "", "for radiation", IH_NOT_NEGATIVE}, \
    {face "_ambient", IH_FUNCTION, "C", "", "the surroundings of both", MEASURED}
// clang-format on

const ih_key ih_layers_keys[] = {
    IH_NAME_KEY,
    {"shape", IH_CHOICE, "", "plane", "of the body", .choices = "plane cylinder sphere"},
    {"inner_radius", IH_NUMBER, "m", "0", "of a hollow cylinder or sphere", IH_NOT_NEGATIVE},
    LAYER("", NULL, false),
    FURTHER_LAYER(2),
    FURTHER_LAYER(3),
    FURTHER_LAYER(4),
    FURTHER_LAYER(5),
    FURTHER_LAYER(6),
    FURTHER_LAYER(7),
    FURTHER_LAYER(8),
    FACE("front", "a plane's face at x = 0", NULL),
    FACE("back", "a plane's other face", "same"),
    FACE("inner", "the inside of a hollow body", NULL),
    FACE("outer", "the outside of a round body", "same"),
    [IH_LAYERS_SIDE_H] = {"side_h", IH_NUMBER, "W/(m2 K)", "", "a rod's loss along its length",
                          IH_NOT_NEGATIVE},
    {"side_ratio", IH_NUMBER, "1/m", "", "its perimeter over its area: 4 / diameter", IH_POSITIVE},
    {"side_ambient", IH_FUNCTION, "C", "", "the air beside it", MEASURED},
    {"initial", IH_FUNCTION, "C", NULL, "at t = 0: a number or a function of place",
     .choices = "steady readings", .linear = true, .argument = IH_OF_PLACE},
    {"refinement", IH_COUNT, "", "0", "of mesh and steps; a fit raises it as needed",
     .most = IH_REFINEMENT_LIMIT},
};
