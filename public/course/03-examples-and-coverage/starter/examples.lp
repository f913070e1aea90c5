#example flies(robin).
