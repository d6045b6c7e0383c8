# conda env create -f environment.yml && conda activate rkdv && rkdv start
name: rkdv
channels:
  - conda-forge
dependencies:
  - python=3.12 # Binder takes a lower bound for no pin
  - numpy>=2.0
  - scipy>=1.13
  - matplotlib>=3.10.7
  - pillow>=10.4
  - tqdm>=4.66
  - loky>=3.5
  - ipykernel>=6.29
  - ipython>=8.20
  - ipywidgets>=8.1
  - jupyterlab>=4.2
  - jupytext>=1.16.4
  - nbclient>=0.10
  - nbformat>=5.10
  - traitlets>=5.14
  - markdown-it-py>=3.0
  - mdit-py-plugins>=0.4
  - pytest>=8.2 # this and the next four serve `pytest --nbval notebooks`
  - pytest-env>=1.1.3
  - pytest-timeout>=2.3.1
  - pytest-xdist>=3.6
  - nbval>=0.11
  - pip
  - pip:
      - --editable .
