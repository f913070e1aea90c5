% Six countries, and the borders between them.
country(belgium; denmark; france).
country(germany; luxembourg; netherlands).

border(belgium,france).       border(belgium,germany).
border(belgium,luxembourg).   border(belgium,netherlands).
border(denmark,germany).      border(france,germany).
border(france,luxembourg).    border(germany,luxembourg).
border(germany,netherlands).

colour(red; green; blue; yellow).
