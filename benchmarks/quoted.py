"""Every figure on the page that the command does not measure. They are text, since nothing is computed from them."""
from data_sets import COMBINED, EFFORT, FORCE, GFORCE, THREE_DC, WRIST

# LibEMG 2.0 on the same recordings, by the same method: accuracy, delay, wrong motion and right motion.
LIBEMG_CLASSES = {
    THREE_DC: ("90.0", "331", "6.0", "88.1"),
    GFORCE: ("93.5", "132", "5.7", "91.9"),
    COMBINED: ("92.0", "210", "6.1", "88.8"),
}
# Its LS9 features with LDA, rejection and a vote of five, by the measures of wear on `armband`.
LIBEMG_WEAR = {
    "same sitting": {"right": "90.7", "stray": "13.0", "kicks": "46.9", "delay_ms": "477"},
    "later, unaided": {"right": "56.5", "wrong": "25.4"},
}
LIBEMG_R_SQUARED = {EFFORT: "0.860", WRIST: "0.874", FORCE: "0.944"}

# Li et al. 2023, table 1 and section 3: accuracy in percent.
LI_OFFLINE = {"cnn-rnn": "98.96", "cnn": "85.43", "lstm": "96.88"}
LI_LIVE = "91"

# Machado et al.: accuracy in percent, with every channel clean.
MACHADO_SVM = "74.0"

# Ameri et al. 2019, table 2: error in percent at any, low and high effort.
AMERI = {
    ("regression-cnn", "wrist"): ("5.8", "3.9", "8.9"),
    ("svr", "wrist"): ("7.5", "4.4", "12.9"),
    ("regression-cnn", "forearm"): ("8.6", "5.6", "13.7"),
    ("svr", "forearm"): ("11.3", "6.0", "20.4"),
}

# Xia et al. 2018, figure 6: R².
XIA = {"rcnn": "0.903", "svr": "0.745"}

# Qi et al. 2020: accuracy in percent, on signs from table 6 and on handwritten digits from table 3.
QI_SIGNS = {"composite": "78", "composite-acc": "69", "composite-3d": "94"}
QI_DIGITS = {"svm-emg": "50.5", "forest-emg": "57.2", "dtw": "74.5", "composite": "80.3", "transfer": "84.0"}
