classdef RandStream < handle
    % Every stream draws from the generators that the trial has seeded. As with rng, a seed that the
    % code chooses is ignored, and saving and restoring the state work.
    properties
        Type = 'mt19937ar';
        Seed = 0;
        Substream = 1;
    end
    properties (Dependent)
        State
    end
    methods
        function stream = RandStream(varargin)
        end
        function state = get.State(stream)
            state = rng();
        end
        function set.State(stream, state)
            rng(state);
        end
        function reset(stream, varargin)
        end
        function r = rand(stream, varargin)
            r = rand(varargin{:});
        end
        function r = randn(stream, varargin)
            r = randn(varargin{:});
        end
        function r = randi(stream, varargin)
            r = randi(varargin{:});
        end
        function r = randperm(stream, varargin)
            r = randperm(varargin{:});
        end
        function y = randsample(stream, varargin)
            y = randsample(varargin{:});
        end
        function [y, chosen] = datasample(stream, varargin)
            [y, chosen] = datasample(varargin{:});
        end
    end
    methods (Static)
        function varargout = create(varargin)
            varargout = repmat({RandStream()}, 1, max(nargout, 1));
        end
        function stream = getGlobalStream()
            stream = RandStream();
        end
        function previous = setGlobalStream(stream)
            previous = stream;
        end
        function stream = getDefaultStream()
            stream = RandStream();
        end
        function previous = setDefaultStream(stream)
            previous = stream;
        end
    end
end
