"""The inputs for changes to the fleet. Each gives the changed scenario, and the change in words."""

from dataclasses import replace

import streamlit as st

from dockline.model import Rule, Scenario
from dockline.studies.changes.fleet import (
    add_vehicle_type,
    allow_trips,
    change_vehicle_type,
    lengthen_shifts,
    remove_vehicle_type,
)
from dockline.workspace.shelf import free_name

Changed = tuple[Scenario, str]


def add_vehicle(scenario: Scenario) -> Changed:
    """It keeps the rules of the largest that there is: its shift, features and further loads."""
    like = max(scenario.fleet, key=lambda vehicle: vehicle.capacity)
    vehicle = replace(
        like,
        type="",
        name=st.text_input("New type", free_name("hired", scenario.vehicle_of)).strip(),
        capacity=st.number_input("Capacity", 0.0, value=1.5 * like.capacity, step=1.0),
        fixed_cost=st.number_input("Fixed cost", 0.0, value=1.25 * like.fixed_cost, step=1.0),
        cost_per_distance=st.number_input(
            "Cost per distance", 0.0, value=float(like.cost_per_distance)
        ),
        count=st.number_input("Count", 0, value=None, placeholder="Unlimited"),
    )
    return add_vehicle_type(scenario, vehicle), f"with {vehicle.name}"


def count_vehicles(scenario: Scenario) -> Changed:
    name = st.selectbox("Type or vehicle", list(scenario.vehicle_of))
    vehicle = scenario.vehicle(name)
    limits = ["Remove it"] if vehicle.type else ["At most", "Unlimited", "Remove it"]
    limit = st.selectbox("Limit", limits)
    if limit == "Remove it":
        return remove_vehicle_type(scenario, name), f"without {name}"
    if limit == "Unlimited":
        return change_vehicle_type(scenario, name, count=None), f"unlimited {name}"
    label = f"Vehicles (now {'unlimited' if vehicle.count is None else vehicle.count})"
    count = st.number_input(label, 0, value=1 if vehicle.count is None else vehicle.count + 1)
    return change_vehicle_type(scenario, name, count=count), f"at most {count} × {name}"


def trips_and_shifts(scenario: Scenario) -> Changed:
    has_shifts = bool(scenario.rules & {Rule.SHIFTS, Rule.DURATION})
    asks = ["More trips", "Longer shifts"]
    if has_shifts and st.selectbox("Drivers get", asks, width=240) == asks[1]:
        about = "Every shift ends later, and every longest day is longer."
        minutes = st.number_input("Longer by (min)", 0, value=60, step=15, help=about, width=240)
        return lengthen_shifts(scenario, minutes), f"shifts {minutes} min longer"
    fewest = min(vehicle.max_trips or 99 for vehicle in scenario.fleet)
    about = "A vehicle that may make more keeps its own limit."
    trips = st.number_input(
        "Trips a day for each vehicle", 1, value=fewest + 1, help=about, width=240
    )
    return allow_trips(scenario, trips), f"{trips} trips a day"
