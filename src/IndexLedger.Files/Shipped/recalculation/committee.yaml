otherwise: committee
