function sthts_call(calls)
% Each call is a name and its inputs: of a function, or of a class and then of its methods.
% In a file of its own, so that no local function of sthts_serve.m hides the user's.
if isscalar(calls)
    feval(calls{1}{:});
    return
end
object = feval(calls{1}{:});
for k = 2:numel(calls)
    % Unless the object is a handle, a method that changes it returns the changed one.
    ans = [];
    feval(calls{k}{1}, object, calls{k}{2:end});
    if isa(ans, class(object))
        object = ans;
    end
end
end
