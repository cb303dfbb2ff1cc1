Optimal - objective value 0.70000000
      0 v0_x_Delft_Zwolle_Enschede                 1                       0
      1 v1_y_Delft_Zwolle_Enschede                 1                     0.7
