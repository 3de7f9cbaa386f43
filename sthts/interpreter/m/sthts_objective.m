function [value, varargout] = sthts_objective(x, from_python, to_python, is_octave)
% The value of a point, or of each point of a matrix. process.py describes the messages.
if nargout > 1
    % As in [cost, solution] = fobj(x). An empty struct can be kept, and nothing computes with one.
    varargout = repmat({struct()}, 1, nargout - 1);
end
if ~isreal(x)
    error('fobj takes real numbers, but was given complex ones or something else.');
end
fwrite(to_python, [size(x, 1); numel(x); double(x(:))], 'double');
if is_octave
    fflush(to_python);
end
reply = fread(from_python, 2, 'double');
if reply(1) == 0
    value = reply(2);
elseif reply(1) > 0
    value = fread(from_python, reply', 'double');
    % The cost and emission of one point lie the way that the point does.
    if isrow(x)
        value = value(:)';
    elseif iscolumn(x)
        value = value(:);
    end
else
    error('sthts:stop', 'The trial has ended.');
end
end
