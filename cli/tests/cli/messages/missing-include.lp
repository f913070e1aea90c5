#include "nowhere.lp".
