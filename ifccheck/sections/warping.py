"""St Venant's torsion and shear of any section, by finite elements."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.linalg import splu
from shapely import MultiPolygon, Polygon

from ifccheck.model.arrays import Floats
from ifccheck.sections.dimensions import SectionError
from ifccheck.sections.mesh import Mesh, mesh_of
from ifccheck.sections.plane import Plane, first_yield_shear_area
from ifccheck.sections.polygons import rings_of, turned, turns_of

_SHARP = np.radians(40)  # a re-entrant corner that turns this much has no finite stress


@dataclass(frozen=True, slots=True)
class Torsion:
    """As in `Section`."""

    I_t: float
    W_t: float
    I_w: float = 0.0
    y_0: float = 0.0
    z_0: float = 0.0


@dataclass(frozen=True)
class _Part:
    """One connected area. Its arrays have a row for each Gauss point, and a mean of zero over the part."""

    I_t: float
    stress: float  # the largest, per unit of G times the rate of twist
    shear_areas: Floats
    weights: Floats
    points: Floats
    warping: Floats


def solve_section(area: MultiPolygon, plane: Plane) -> tuple[Torsion, tuple[float, float]]:
    """The torsion properties, and elastic shear areas along the principal y and z.

    Separate parts twist together and warp freely of each other. The shear centre is Trefftz's: the pole
    that makes the warping least.
    """
    principal = shapely.transform(area, lambda p: turned(p - plane.centroid, -plane.principal_angle))
    parts = [_solve_part(part) for part in principal.geoms]
    root = np.sqrt(np.concatenate([part.weights for part in parts]))
    points = root[:, None] * np.concatenate([part.points for part in parts])
    warping = root * np.concatenate([part.warping for part in parts])
    tilt = np.linalg.solve(points.T @ points, points.T @ warping)
    I_t = sum(part.I_t for part in parts)
    torsion = Torsion(
        I_t=I_t,
        W_t=I_t / max(part.stress for part in parts),
        I_w=float(np.sum((warping - points @ tilt) ** 2)),
        y_0=-float(tilt[1]),
        z_0=float(tilt[0]),
    )
    A_v_y, A_v_z = np.sum([part.shear_areas for part in parts], axis=0).tolist()
    return torsion, (A_v_y, A_v_z)


def _solve_part(part: Polygon) -> _Part:
    mesh = mesh_of(part)
    weights = mesh.weights.ravel()
    centred = mesh.points - np.average(mesh.points.reshape(-1, 2), axis=0, weights=weights)
    points = centred.reshape(-1, 2)
    twist = _twist(mesh.points)

    # Unit shear forces along y and z change the bending stress along the member at these rates.
    rates = centred @ np.linalg.inv(points.T @ (weights[:, None] * points))
    shear_loads = mesh.values.T @ (mesh.weights[..., None] * rates)
    twist_loads = -np.einsum("tgd,tgdn->tn", mesh.weights[..., None] * twist, mesh.gradients)
    solution = _solve(mesh, np.dstack([twist_loads, shear_loads]))
    warping = solution[:, 0]

    strain = np.einsum("tgdn,tn->tgd", mesh.gradients, warping[mesh.nodes]) + twist
    by_energy = 1 / np.einsum("tnc,tnc->c", shear_loads, solution[mesh.nodes, 1:])
    by_cuts = [first_yield_shear_area(part, angle) for angle in (np.pi / 2, 0.0)]
    at_points = (warping[mesh.nodes] @ mesh.values.T).ravel()
    return _Part(
        I_t=float(np.sum(mesh.weights[..., None] * strain**2)),
        stress=_largest_stress(part, mesh, warping),
        shear_areas=np.minimum(by_energy, by_cuts),  # cuts miss leaning walls; energy misses necks
        weights=weights,
        points=points,
        warping=at_points - np.average(at_points, weights=weights),
    )


def _twist(points: Floats) -> Floats:
    """The shear strain of a unit twist with no warping."""
    return np.stack([-points[..., 1], points[..., 0]], axis=-1)


def _solve(mesh: Mesh, loads: Floats) -> Floats:
    """Laplace's equation under loads by (triangle, node, case), with the first node held at zero."""
    triangles, per_triangle = mesh.nodes.shape
    scaled = (np.sqrt(mesh.weights)[..., None, None] * mesh.gradients).reshape(triangles, -1, per_triangle)
    blocks = scaled.transpose(0, 2, 1) @ scaled
    rows, columns = np.repeat(mesh.nodes, per_triangle, axis=1), np.tile(mesh.nodes, per_triangle)
    stiffness = coo_array((blocks.ravel(), (rows.ravel(), columns.ravel()))).tocsc()
    forces = np.zeros((stiffness.shape[0], loads.shape[2]))
    np.add.at(forces, mesh.nodes, loads)
    try:
        factors = splu(
            stiffness[1:, 1:], "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}
        )
    except RuntimeError as error:
        raise SectionError("the outline is too tangled for its torsion constant to be found") from error
    return np.vstack([np.zeros(loads.shape[2]), factors.solve(forces[1:])])


def _largest_stress(part: Polygon, mesh: Mesh, warping: Floats) -> float:
    """On the boundary, clear of sharp re-entrant corners, whose local peaks design ignores."""
    strain = np.einsum("edn,en->ed", mesh.rim_gradients, warping[mesh.rim_nodes]) + _twist(mesh.rim_points)
    stress = np.hypot(*strain.T)
    corners = np.concatenate([ring[turns_of(ring) < -_SHARP] for ring in rings_of(part)])
    distances = np.linalg.norm(mesh.rim_points[:, None] - corners, axis=2).min(axis=1, initial=np.inf)
    clear = distances >= min(part.area / part.length, distances.max())
    return float(stress[clear].max())
