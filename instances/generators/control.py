"""Hybrid model-predictive control. The states are eliminated, which leaves a dense definite Hessian."""

from generators.model import Model, Random, constant


def contact(size: int, seed: int) -> Model:
    """hybrid control over SIZE steps: a pole on a cart, between two soft walls"""
    random = Random(seed)
    model = Model()
    step, gravity, wall, stiffness, deepest, farthest = 0.05, 10.0, 0.5, 100.0, 0.15, 1.3
    # The cart is near one wall and moves towards it.
    way = 2 * random.integer(0, 1) - 1
    cart = constant(way * random.uniform(0.35, 0.45))
    angle = constant(random.uniform(-0.03, 0.03))
    speed = constant(way * random.uniform(0.3, 0.7))
    spin = constant(random.uniform(-0.1, 0.1))
    for t in range(size):
        push = model.column(f"push{t}", -1, 1)
        model.add_square(1, push)
        on_tip = constant(0)
        for side, name in ((-1, "left"), (1, "right")):
            # The force is stiffness * depth while the tip is inside the wall, and zero otherwise.
            depth = side * (cart - angle) - constant(wall)
            force = model.column(f"{name}_force{t}", 0, stiffness * deepest)
            touches = model.binary(f"{name}_touch{t}")
            model.require(force - stiffness * depth, lower=0)
            model.require(force - stiffness * deepest * touches, upper=0)
            model.require(force - stiffness * (depth + farthest * (constant(1) - touches)), upper=0)
            model.add_square(1e-3, force)
            model.add_square(1e-3, touches)
            on_tip -= side * force
        speed += step * (gravity * angle + push)
        spin += step * (2 * gravity * angle + push - on_tip)
        cart += step * speed
        angle += step * spin
        for state, limit in ((cart, 0.8), (angle, 0.5), (speed, 2.0), (spin, 3.0)):
            model.require(state, -limit, limit)
            model.add_square(20 if t == size - 1 else 1, state)
    return model


def thrusters(size: int, seed: int) -> Model:
    """hybrid control over SIZE steps: three masses on springs, and two thrusters with a least thrust"""
    random = Random(seed)
    model = Model()
    step, least = 0.4, 0.5
    places = [constant(random.uniform(-1, 1)) for _ in range(3)]
    speeds = [constant(random.uniform(-0.5, 0.5)) for _ in range(3)]
    for t in range(size):
        forces = [constant(0)] * 3
        for mass, way in ((0, 1), (2, -1)):
            thrust = model.column(f"thrust{mass}_{t}", 0, 1)
            fires = model.binary(f"fires{mass}_{t}")
            model.require(thrust - fires, upper=0)
            model.require(thrust - least * fires, lower=0)
            model.add_square(0.1, thrust)
            model.add_square(0.02, fires)
            forces[mass] = way * thrust
        ends = [constant(0), *places, constant(0)]
        speeds = [speeds[k] + step * (ends[k] - 2 * ends[k + 1] + ends[k + 2] + forces[k]) for k in range(3)]
        places = [place + step * speed for place, speed in zip(places, speeds, strict=True)]
        for place, speed in zip(places, speeds, strict=True):
            model.require(place, -2, 2)
            model.add_square(1, place)
            model.add_square(1, speed)
    return model
