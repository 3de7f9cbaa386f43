function sthts_serve()
% Run one trial after another for the Python process that started this interpreter.
% process.py describes the messages.
warning('off', 'all');
addpath(pwd, fullfile(pwd, 'stand_ins'));
is_octave = exist('OCTAVE_VERSION', 'builtin') > 0;
if is_octave
    crash_dumps_octave_core(false);
    addpath(fullfile(pwd, 'toolbox'), '-end');  % behind a user's files and a package's
end
from_python = fopen(getenv('STHTS_TO_INTERPRETER'), 'r');
to_python = fopen(getenv('STHTS_FROM_INTERPRETER'), 'w');
if from_python < 0 || to_python < 0
    error('Cannot open the pipes to Python.');
end
setenv('STHTS_PIPES', sprintf('%d ', from_python, to_python));
send_text(to_python, version(), is_octave);
fclose(fopen('ready', 'w'));

fobj = @(x, varargin) sthts_objective(x, from_python, to_python, is_octave);
first_folder = pwd;
first_path = path;
while true
    count = fread(from_python, 1, 'double');
    if isempty(count)
        return
    end
    request = char(fread(from_python, [1, count], 'uint8'));
    try
        run_trial(request, fobj, is_octave);
        report = '';
    catch failure
        report = describe(failure);
    end
    forget(first_folder, first_path);
    send_text(to_python, report, is_octave);
end
end

function run_trial(request, fobj, is_octave)
request = eval(request);
[folder, subfolders, seeds, variables, calls] = request{:};
cd(folder);
for k = 1:numel(subfolders)
    addpath(fullfile(folder, subfolders{k}));
end
set_globals(variables);
if is_octave
    % Each distribution has a generator of its own.
    builtin('rand', 'state', [seeds, 1]);
    builtin('randn', 'state', [seeds, 2]);
    builtin('rande', 'state', [seeds, 3]);
    builtin('randg', 'state', [seeds, 4]);
    builtin('randp', 'state', [seeds, 5]);
else
    RandStream.setGlobalStream(RandStream('mt19937ar', 'Seed', seeds(1)));
end
sthts_call(calls);
end

function set_globals(sthts_variables)
for sthts_name = fieldnames(sthts_variables)'
    eval(sprintf('global %s; %s = sthts_variables.(sthts_name{1});', sthts_name{1}, sthts_name{1}));
end
end

function forget(first_folder, first_path)
% Undo what a trial may have left behind. Clearing functions resets their persistent variables.
cd(first_folder);
if ~strcmp(path, first_path)
    path(first_path);
end
fclose('all');
warning('off', 'all');
evalin('base', 'clear variables');
clear global
clear functions
end

function report = describe(failure)
% A line for each call on the stack, an empty line, and the message.
report = '';
for k = 1:numel(failure.stack)
    frame = failure.stack(k);
    report = [report, sprintf('%d %s\n', frame.line, frame.file)];
end
report = [report, sprintf('\n'), failure.message];
end

function send_text(to_python, words, is_octave)
if is_octave
    bytes = double(words);
else
    bytes = unicode2native(words, 'UTF-8');
end
fwrite(to_python, [-1, numel(bytes)], 'double');
fwrite(to_python, bytes, 'uint8');
if is_octave
    fflush(to_python);
end
end
