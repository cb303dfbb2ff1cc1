Optimal - objective value 0.90000000
      0 v0_x_Delft_sHertogenbosN3_Enschede                 1                       0
      1 v1_y_Delft_sHertogenbosN3_Enschede                 1                     0.9
