function adm_study()
% A method in MATLAB or Octave, in a study. Set ADM_URL, and ADM_API_KEY if the server has a key.
% Tested with Octave 7.3, as Debian 12 packages it. The MATLAB branch of send() is not tested.
  angles = linspace(0, pi / 2, 201)';
  front = [1 - cos(angles), 1 - sin(angles)];
  definition = struct('ideal', [0 0], 'nadir', [1 1], 'paretoFront', front, ...
                      'instances', struct('count', 3), 'stop', struct('maxIterations', 10));
  study = adm('PUT', '/v1/studies/octave', definition);
  for instance = 1:study.instanceCount
    session = adm('PUT', sprintf('/v1/studies/octave/methods/mine/runs/%d', instance), struct());
    while strcmp(session.status, 'active')
      route = sprintf('/v1/sessions/%s/iterations/%d', session.id, session.preference.iteration);
      session = adm('PUT', route, struct('solutions', derive(front, session.preference)));
    end
  end
  result = adm('GET', '/v1/studies/octave/summary', struct());
  fprintf('accuracy: %.6f\n', result.methods(1).accuracy.mean);
end

function solutions = derive(front, preference)
% Your method goes here. This one picks the row of a sampled front that best achieves the aspiration.
% jsondecode gives column vectors, hence the transposes.
  [~, row] = min(max(preference.weights' .* (front - preference.aspiration'), [], 2));
  solutions = front(row, :);
end

function answer = adm(verb, route, body)
% Repeats a request that gets lost or finds the server busy; every request here is safe to repeat.
  url = getenv('ADM_URL');
  if isempty(url), url = 'http://127.0.0.1:8080'; end
  for attempt = 1:8
    [answer, again] = send(verb, [url route], ['Bearer ' getenv('ADM_API_KEY')], body);
    if ~again, return; end
    pause(0.1 * 2 ^ attempt);
  end
  error('adm:unreachable', 'Cannot reach %s.', url);
end

function [answer, again] = send(verb, url, key, body)
  answer = [];
  if exist('OCTAVE_VERSION', 'builtin')
    % Octave's webwrite sends an empty body, so curl does it. Files keep the body and the key off the command line.
    files = {tempname(), tempname()};
    cleanup = onCleanup(@() delete(files{:}));
    texts = {jsonencode(body), ['Authorization: ' key]};
    for index = 1:2
      file = fopen(files{index}, 'w');
      fputs(file, texts{index});
      fclose(file);
    end
    [failed, reply] = system(sprintf('curl -s -X %s --data-binary "@%s" -H "@%s" "%s"', verb, files{:}, url));
    if ~failed, answer = jsondecode(reply); end
    again = failed || (isfield(answer, 'detail') && answer.status == 503);
    if ~again && isfield(answer, 'detail'), error('adm:refused', '%s', answer.detail); end
  else
    options = weboptions('RequestMethod', lower(verb), 'MediaType', 'application/json', 'Timeout', 600, ...
                         'HeaderFields', {'Authorization', key});
    again = false;
    try
      if strcmp(verb, 'GET'), answer = webread(url, options); else, answer = webwrite(url, body, options); end
    catch failure
      if contains(failure.identifier, 'HTTP4'), rethrow(failure); end
      again = true;
    end
  end
end
