"""Functions that take the place of the interpreter's own, since a trial has no screen or user.

A user's file of the same name comes first.
"""

from pathlib import Path

from sthts.interpreter.toolbox import distribution_files

_OURS = Path(__file__).with_name("m")

_IGNORED = """
    addpoints animatedline annotation area axes axis bar bar3 barh box boxplot camlight caxis cla
    clabel clc clf clim close colorbar colormap comet contour contour3 contourf daspect drawnow
    errorbar exportgraphics ezplot figure fill fill3 findall findobj fplot gca gcf get getframe grid
    histogram hold image imagesc imshow legend light lighting line linkaxes loglog mesh meshc
    msgbox nexttile patch pause pbaspect pcolor pie plot plot3 plotyy polar polarplot print quiver
    rectangle refresh refreshdata rotate3d saveas savefig scatter scatter3 semilogx semilogy set
    sgtitle shading shg stairs stem stem3 subplot subtitle surf surfc text tiledlayout title
    uicontrol view waitbar waitforbuttonpress xlabel xlim xline xticklabels xticks ylabel ylim yline
    yticklabels yticks yyaxis zlabel zlim zoom
"""
# A struct serves as the handle of a plot, so that `h.LineWidth = 2` works.
_IGNORE = """function varargout = {name}(varargin)
varargout = repmat({{struct()}}, 1, nargout);
end
"""

_QUESTIONS = ("input", "inputdlg", "keyboard", "menu", "questdlg", "uigetfile")
_REFUSE = """function varargout = {name}(varargin)
error('{name} waits for an answer, which nobody can give in a trial. Pass it as an argument.');
end
"""

# Asking for the state and restoring it still work.
_KEEP_SEED = """function varargout = {name}(varargin)
if nargin == 2 && ischar(varargin{{1}}) && (isscalar(varargin{{2}}) || ischar(varargin{{2}}))
    return
end
[varargout{{1:nargout}}] = builtin('{name}', varargin{{:}});
end
"""


def link_files() -> dict[str, bytes]:
    """What every interpreter has on its path: our side of the link, stand-ins and toolbox."""
    texts = {f"{name}.m": _IGNORE.format(name=name) for name in _IGNORED.split()}
    texts |= {f"{name}.m": _REFUSE.format(name=name) for name in _QUESTIONS}
    texts["@struct/delete.m"] = _IGNORE.format(name="delete")
    files = {f"stand_ins/{name}": text.encode() for name, text in texts.items()}
    for file in _OURS.rglob("*.m"):
        files[file.relative_to(_OURS).as_posix()] = file.read_bytes()
    return files | distribution_files()


def seed_keepers() -> dict[str, bytes]:
    """`rand` and `randn` that ignore a new seed. They are slow: for code that seeds only."""
    return {f"{name}.m": _KEEP_SEED.format(name=name).encode() for name in ("rand", "randn")}
