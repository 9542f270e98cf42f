"""A PyPSA network of one bus and four hours, whose dispatch and prices are unique."""

import pypsa


def town(peak=90.0, capital_cost=40.0, **gas):
    grid = pypsa.Network()
    grid.set_snapshots(range(4))
    grid.add("Bus", "town")
    grid.add("Load", "homes", bus="town", p_set=[30.0, peak, 55.0, 20.0])
    grid.add("Generator", "gas", bus="town", p_nom=70, marginal_cost=[50.0, 51.0, 52.0, 53.0], **gas)
    sun = [0.1, 0.0, 0.9, 0.3]
    grid.add("Generator", "sun", bus="town", p_nom_extendable=True, capital_cost=capital_cost, p_max_pu=sun)
    store = {"efficiency_store": 0.9, "cyclic_state_of_charge": True, "marginal_cost": 1.0, "standing_loss": 0.01}
    grid.add("StorageUnit", "battery", bus="town", p_nom=45, max_hours=2, **store)
    return grid
