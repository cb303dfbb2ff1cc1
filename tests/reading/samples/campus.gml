Creator "a drawing program"
graph
[
  label "campus"  # a comment
  Source "http://example.org/?a=1&b=2"
  node [ id 7 label "Z&uuml;rich" graphics [ x 10.0 y 700.0 Line [ point [ x 1 ] ] ] ]
  node [ id 8 label "New&#32;York" q 0.85 ]
  node [ id 9 label "C&D" ]
  edge [ source 7 target 8 p 0.85 channels 2 ]
  edge [ source 8 target 9 dist 12.5 LinkLabel "[10 Gb/s]" ]
  edge [ source 8 target 9 length 0 ]
]
