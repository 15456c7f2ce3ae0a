"""Reads each file named on the command line with its own field's library, and prints what it holds as JSON."""

import contextlib
import json
import sys
from xml.etree import ElementTree

import numpy as np
from PIL import Image
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLImageDataReader

# Without matplotlib, scikit-rf says so on standard output.
with contextlib.redirect_stdout(sys.stderr):
    import skrf


def plain(array):
    """A complex number becomes [re, im]."""
    return (np.stack([array.real, array.imag], axis=-1) if np.iscomplexobj(array) else array).tolist()


def read_npy(path):
    array = np.load(path)
    return {"type": str(array.dtype), "values": plain(array)}


def read_npz(path):
    with np.load(path) as arrays:
        return {name: plain(array) for name, array in arrays.items()}


def read_csv(path):
    table = np.genfromtxt(path, delimiter=",", skip_header=3, names=True, deletechars="", replace_space=" ")
    return {name: plain(table[name]) for name in table.dtype.names}


def read_vti(path):
    ElementTree.parse(path)
    reader = vtkXMLImageDataReader()
    reader.SetFileName(path)
    reader.Update()
    image = reader.GetOutput()
    data, notes = image.GetPointData(), image.GetFieldData().GetAbstractArray("notes")
    return {
        "points": [image.GetPoint(i) for i in range(image.GetNumberOfPoints())],
        "notes": [notes.GetValue(i) for i in range(notes.GetNumberOfValues())],
        **{data.GetArrayName(i): plain(vtk_to_numpy(data.GetArray(i))) for i in range(data.GetNumberOfArrays())},
    }


def read_png(path):
    with Image.open(path) as image:
        return {"pixels": plain(np.asarray(image)), "description": image.text["Description"]}


def read_svg(path):
    return {"texts": [node.text for node in ElementTree.parse(path).iterfind(".//{*}text")]}


def read_touchstone(path):
    network = skrf.Network(path)
    z0 = network.z0[0, 0].real
    one = np.eye(network.nports)
    admittance = np.linalg.solve(one + network.s, one - network.s) / z0
    return {"frequencies": plain(network.f), "reference": z0, "admittance": plain(admittance)}


READERS = {"npy": read_npy, "npz": read_npz, "csv": read_csv, "vti": read_vti, "png": read_png, "svg": read_svg}
found = [READERS.get(path.rsplit(".", 1)[1], read_touchstone)(path) for path in sys.argv[1:]]
print(json.dumps(found).replace("NaN", "null"))
